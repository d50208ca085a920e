// Turns a kernel and the functions that it calls into one list of instructions.
#pragma once

#include <map>

#include "simulator/machine.hpp"
#include "simulator/mix.hpp"
#include "simulator/parser.hpp"

namespace spancover::simulator {

struct Slot {
  std::size_t offset;
  std::size_t size;
};

struct Kernel {
  /// Callees come before their callers. The scheduler runs the earliest instruction first, so lanes
  /// that have parted meet again.
  std::vector<Instruction> code;
  std::vector<std::string> texts;  ///< Of each instruction, for messages.
  std::vector<Mix> mixes;          ///< Of each instruction.
  int entry = 0;
  int register_count = 1;
  std::map<std::uint64_t, int> constants;  ///< The register of each value.
  std::map<std::string, int> specials;     ///< The register of each, such as %tid.x.
  std::vector<Slot> parameters;
  std::size_t parameter_size = 0;
  std::size_t shared_size = 0;
  std::size_t local_size = 0;
  bool polls = false;  ///< It reads global memory atomically, so a block may wait for another.
};

/// Functions may not recurse. Throws Fault for an instruction that the simulator does not know.
Kernel link(const Module& module, const std::string& name, Memory& memory);

}  // namespace spancover::simulator
