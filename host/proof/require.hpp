#pragma once

#include <spancover/error.hpp>
#include <string>

namespace spancover {

/// An assertion that every build keeps. The proof fails closed: a wrong guess or a fault of its own
/// gives an error, and never a cover without its promise.
inline void require_for_proof(bool holds, const char* claim) {
  if (holds) return;
  throw Error{std::string{"internal error: the proof of the cover needs that "} + claim +
              "; please report this input"};
}

}  // namespace spancover
