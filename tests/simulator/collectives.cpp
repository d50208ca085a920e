// Instructions in which the lanes of a warp meet. All lanes of one call name the same mask.
#include "simulator/instructions.hpp"

namespace spancover::simulator {
namespace {

/// `F` gives the lane to read, from the own lane, the operand and the segment's mask.
template <bool is_upward, class F>
Action shuffle(F /*source*/) {
  return [](const Instruction& step, Warp& warp, Lanes lanes) {
    const Register values = warp.registers[step.in[0]];
    for_lanes(lanes, [&](int lane) {
      const auto control = static_cast<int>(warp.registers[step.in[2]][lane]);
      const int segment = control >> 8 & 31;
      const int edge = (lane & segment) | (control & 31 & ~segment);
      const int wanted =
          F{}(lane, static_cast<int>(warp.registers[step.in[1]][lane] & 31), segment);
      const bool is_inside = is_upward ? wanted >= edge : wanted <= edge;
      const int source = is_inside ? wanted : lane;
      warp.registers[step.out[0]][lane] = (lanes >> source & 1U) != 0 ? values[source] : 0xBAD0BAD0;
      warp.registers[step.out[1]][lane] = is_inside ? 1 : 0;
    });
  };
}

/// `F` gives the result from the lanes that agree and those that take part.
template <class F>
Action vote(F /*count*/) {
  return [](const Instruction& step, Warp& warp, Lanes lanes) {
    const std::uint64_t result = F{}(lanes_of(warp.registers[step.in[0]]) & lanes, lanes);
    Register& out = warp.registers[step.out[0]];
    for_lanes(lanes, [&](int lane) { out[lane] = result; });
  };
}

void fence(const Instruction& step, Warp& warp, Lanes lanes) {
  const auto named = static_cast<Lanes>(warp.registers[step.mask][std::countr_zero(lanes)]);
  warp.races->fence_warp(warp.number, named);
}

}  // namespace

Action find_collective(const Opcode& op) {
  if (!op.has("sync")) return nullptr;
  if (op.name() == "bar") return fence;
  if (op.has("ballot")) return vote([](Lanes agree, Lanes) { return agree; });
  if (op.has("any")) return vote([](Lanes agree, Lanes) { return agree != 0; });
  if (op.has("all")) return vote([](Lanes agree, Lanes all) { return agree == all; });
  if (op.has("up")) return shuffle<true>([](int lane, int by, int) { return lane - by; });
  if (op.has("down")) return shuffle<false>([](int lane, int by, int) { return lane + by; });
  if (op.has("bfly")) return shuffle<false>([](int lane, int by, int) { return lane ^ by; });
  if (!op.has("idx")) return nullptr;
  return shuffle<false>(
      [](int lane, int index, int segment) { return (lane & segment) | (index & ~segment); });
}

}  // namespace spancover::simulator
