#pragma once

#include <stdexcept>

namespace spancover::simulator {

/// Something that a real card would refuse, or would answer with garbage. It ends the process.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace spancover::simulator
