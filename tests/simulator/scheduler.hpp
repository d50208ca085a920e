// Runs a launch: its blocks one after the other in a shuffled order, and the warps of a block in
// turns of random length.
#pragma once

#include <random>
#include <span>

#include "simulator/linker.hpp"

namespace spancover::simulator {

struct Shape {
  unsigned blocks;
  unsigned threads;
};

/// In warp instructions.
struct LaunchCost {
  std::uint64_t work = 0;
  std::uint64_t busiest_warp = 0;
  Mix mix;
};

class Scheduler {
 public:
  Scheduler(Memory& memory, std::uint64_t seed) : memory_{memory}, random_{seed} {}

  /// `arguments` points to the bytes of each parameter. Throws Fault.
  LaunchCost launch(const Kernel& kernel, Shape shape, void* const* arguments);

 private:
  /// Lanes of one warp that are at the same instruction.
  struct Group {
    int address;
    Lanes lanes;
  };

  struct Runner {
    Warp warp;
    std::vector<Group> groups;
    Lanes alive = 0;
    bool is_at_barrier = false;
    std::uint64_t steps = 0;
    std::uint64_t waited = 0;  ///< At barriers, in steps of the warp that came last.
  };

  void prepare(Runner& runner, int number);
  void start(Runner& runner, unsigned block) const;
  void run_block(std::span<Runner> runners);
  void release_barrier(std::span<Runner> runners);
  void take_turn(Runner& runner, std::uint64_t steps);
  [[nodiscard]] Lanes ready_lanes(const Runner& runner, Group group) const;
  void run_group(Runner& runner, Group group, std::uint64_t until);

  Memory& memory_;
  std::mt19937_64 random_;
  RaceCheck races_;
  std::array<Runner, 32> runners_;
  const Kernel* kernel_ = nullptr;
  std::vector<std::uint64_t> runs_;  ///< Of each of its instructions.
  Shape shape_{};
  Region shared_;
  Region parameters_;
};

}  // namespace spancover::simulator
