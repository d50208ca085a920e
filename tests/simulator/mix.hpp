// Instructions by what they cost a card, which their plain number hides.
#pragma once

#include <cstdint>

#include "simulator/instructions.hpp"

namespace spancover::simulator {

/// In warp instructions. Parameters are no memory here, and atomics are neither loads nor accesses.
struct Mix {
  std::uint64_t loads = 0;             ///< Not from shared memory.
  std::uint64_t generic_accesses = 0;  ///< Loads and stores that do not name their address space.
  std::uint64_t shared_accesses = 0;
  std::uint64_t doubles = 0;

  /// Of one such instruction.
  static Mix of(const Opcode& op) {
    const std::string& name = op.name();
    Mix mix;
    if (name == "ld" || name == "st") {
      if (op.has("param")) return mix;
      mix.shared_accesses = op.has("shared") ? 1 : 0;
      mix.generic_accesses = op.has("shared") || op.has("global") || op.has("local") ? 0 : 1;
      mix.loads = name == "ld" && !op.has("shared") ? 1 : 0;
    } else if (name != "atom" && name != "red" && name != "mov" && name != "selp") {
      mix.doubles = op.has("f64") ? 1 : 0;
    }
    return mix;
  }

  void add(const Mix& other, std::uint64_t times = 1) {
    loads += times * other.loads;
    generic_accesses += times * other.generic_accesses;
    shared_accesses += times * other.shared_accesses;
    doubles += times * other.doubles;
  }
};

}  // namespace spancover::simulator
