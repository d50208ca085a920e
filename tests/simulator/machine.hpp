// What an instruction sees: a warp's registers, and the memory of its block and its card.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "simulator/memory.hpp"

namespace spancover::simulator {

/// One register of each lane. A narrower value fills the low bits, and the rest mean nothing.
struct alignas(64) Register : std::array<std::uint64_t, warp_size> {};

struct Instruction;

struct Warp {
  std::vector<Register> registers;
  std::vector<char> local;  ///< Each lane's own memory, one after the other.
  std::size_t local_size = 0;
  int number = 0;  ///< Within its block.
  Region* shared = nullptr;
  Region* parameters = nullptr;
  Memory* memory = nullptr;
  RaceCheck* races = nullptr;
};

/// Carries out an instruction for some lanes of a warp.
using Action = void (*)(const Instruction&, Warp&, Lanes);

enum class Flow : std::uint8_t {
  next,
  branch,
  call,
  back,  ///< From a call.
  exit,
  collective,  ///< Waits for the lanes that its mask names.
  barrier,     ///< Waits for the whole block.
};

enum class Space : std::uint8_t { generic, global, shared, local, parameter };

/// Operands are numbers of registers. Constants and special registers have numbers too.
struct Instruction {
  static constexpr int none = 0;  ///< A register that anything may overwrite.

  Action action = nullptr;
  Flow flow = Flow::next;
  Space space = Space::generic;
  bool is_negated = false;
  bool is_atomic = false;  ///< Or volatile or relaxed: meant to meet other threads' accesses.
  bool needs_all = false;  ///< A barrier tells whether all threads agree, not whether any does.
  int guard = none;
  int target = 0;  ///< Of a branch or a call.
  int mask = none;
  int width = 1;  ///< How many values a load or a store moves.
  std::array<int, 4> out{};
  std::array<int, 5> in{};
  std::int64_t offset = 0;
};

template <class F>
void for_lanes(Lanes lanes, F work) {
  if (lanes == all_lanes) {
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (int lane = 0; lane < warp_size; ++lane) work(lane);
  } else {
    for (; lanes != 0; lanes &= lanes - 1) work(std::countr_zero(lanes));
  }
}

/// The lanes in which a predicate holds.
inline Lanes lanes_of(const Register& predicate) {
  std::uint64_t lanes = 0;
  for (std::uint64_t lane = 0; lane < warp_size; ++lane) lanes |= (predicate[lane] & 1U) << lane;
  return static_cast<Lanes>(lanes);
}

}  // namespace spancover::simulator
