#include <cmath>
#include <limits>

#include "simulator/instructions.hpp"

namespace spancover::simulator {
namespace {

using Word = std::uint32_t;
using Bits = std::uint64_t;
__extension__ using SignedDouble = __int128;
__extension__ using UnsignedDouble = unsigned __int128;

/// The action that applies a function of up to four arguments in each lane.
template <class F, class Result, class... Argument>
Action in_each_lane(Result (F::* /*call*/)(Argument...) const) {
  return [](const Instruction& step, Warp& warp, Lanes lanes) {
    [&]<std::size_t... i>(std::index_sequence<i...>) {
      Bits* out = warp.registers[step.out[0]].data();
      const std::array<const Bits*, sizeof...(i)> in{warp.registers[step.in[i]].data()...};
      for_lanes(lanes,
                [&](int lane) { out[lane] = to_bits(F{}(from_bits<Argument>(in[i][lane])...)); });
    }(std::index_sequence_for<Argument...>{});
  };
}

template <class F>
Action each(F /*function*/) {
  return in_each_lane(&F::operator());
}

template <class T>
Action comparison(const Opcode& op) {
  if (op.has("and") || op.has("or") || op.has("xor") || op.has("ftz")) return nullptr;
  if (op.has("eq")) return each([](T a, T b) { return a == b; });
  if (op.has("ne")) return each([](T a, T b) { return a < b || a > b; });
  if (op.has("lt") || op.has("lo")) return each([](T a, T b) { return a < b; });
  if (op.has("le") || op.has("ls")) return each([](T a, T b) { return a <= b; });
  if (op.has("gt") || op.has("hi")) return each([](T a, T b) { return a > b; });
  if (op.has("ge") || op.has("hs")) return each([](T a, T b) { return a >= b; });
  if constexpr (std::is_floating_point_v<T>) {
    if (op.has("equ")) return each([](T a, T b) { return !(a < b || a > b); });
    if (op.has("neu")) return each([](T a, T b) { return a != b; });
    if (op.has("ltu")) return each([](T a, T b) { return !(a >= b); });
    if (op.has("leu")) return each([](T a, T b) { return !(a > b); });
    if (op.has("gtu")) return each([](T a, T b) { return !(a <= b); });
    if (op.has("geu")) return each([](T a, T b) { return !(a < b); });
    if (op.has("nan")) return each([](T a, T b) { return std::isunordered(a, b); });
    if (op.has("num")) return each([](T a, T b) { return !std::isunordered(a, b); });
  }
  return nullptr;
}

template <class T>
Action on_floats(const Opcode& op) {
  const std::string& name = op.name();
  // A card gives about a float's digits here, and the toolkit's functions refine them.
  if (name == "rsqrt") return each([](T a) { return T{static_cast<float>(1 / std::sqrt(a))}; });
  if (name == "rcp" && op.has("approx")) return each([](T a) { return 1 / a; });
  if (!op.has_only({"rn"})) return nullptr;
  if (name == "add") return each([](T a, T b) { return a + b; });
  if (name == "sub") return each([](T a, T b) { return a - b; });
  if (name == "mul") return each([](T a, T b) { return a * b; });
  if (name == "div") return each([](T a, T b) { return a / b; });
  if (name == "fma") return each([](T a, T b, T c) { return std::fma(a, b, c); });
  if (name == "min") return each([](T a, T b) { return std::isnan(a) || b < a ? b : a; });
  if (name == "max") return each([](T a, T b) { return std::isnan(a) || b > a ? b : a; });
  if (name == "neg") return each([](T a) { return -a; });
  if (name == "abs") return each([](T a) { return std::fabs(a); });
  if (name == "rcp") return each([](T a) { return 1 / a; });
  if (name == "sqrt") return each([](T a) { return std::sqrt(a); });
  if (name == "copysign") return each([](T a, T b) { return std::copysign(b, a); });
  return nullptr;
}

template <class T>
Action product(const Opcode& op) {
  using Double = std::conditional_t<std::is_signed_v<T>, SignedDouble, UnsignedDouble>;
  const bool adds = op.name() == "mad";
  if (op.has("cc") || op.has("sat") || (adds && op.has("hi"))) return nullptr;
  if (op.has("hi")) return each([](T a, T b) { return T(Double{a} * b >> 8 * sizeof(T)); });
  // The low half and the wide product are the same bits here.
  if (adds) return each([](T a, T b, Bits c) { return to_bits(a) * to_bits(b) + c; });
  return each([](T a, T b) { return to_bits(a) * to_bits(b); });
}

template <class T>
Action on_bit_fields(const Opcode& op) {
  using Unsigned = std::make_unsigned_t<T>;
  const std::string& name = op.name();
  if (name == "popc") return each([](Unsigned a) { return std::popcount(a); });
  if (name == "clz") return each([](Unsigned a) { return std::countl_zero(a); });
  if (name == "brev") {
    return each([](Unsigned a) {
      Bits reversed = 0;
      for (unsigned bit = 0; bit < 8 * sizeof(T); ++bit) reversed = 2 * reversed + (a >> bit & 1U);
      return reversed;
    });
  }
  if (std::is_signed_v<T>) return nullptr;
  if (name == "bfind" && op.has("shiftamt")) {
    return each([](Unsigned a) { return a == 0 ? -1 : std::countl_zero(a); });
  }
  if (name == "bfind") return each([](Unsigned a) { return std::bit_width(a) - 1; });
  if (name == "bfe") {
    return each([](Unsigned a, std::uint8_t first, std::uint8_t count) {
      return Bits(UnsignedDouble{a} >> first & ((UnsignedDouble{1} << count) - 1));
    });
  }
  if (name != "bfi") return nullptr;
  return each([](Bits field, Bits into, std::uint8_t first, std::uint8_t count) {
    const auto mask = Bits(((UnsignedDouble{1} << count) - 1) << first);
    return (into & ~mask) | (field << first & mask);
  });
}

template <class T>
Action on_integers(const Opcode& op) {
  constexpr Word size = 8 * sizeof(T);
  const std::string& name = op.name();
  if (name == "mul" || name == "mad") return product<T>(op);
  if (!op.has_only({"shiftamt"})) return nullptr;
  if (name == "add") return each([](Bits a, Bits b) { return a + b; });
  if (name == "sub") return each([](Bits a, Bits b) { return a - b; });
  if (name == "neg") return each([](Bits a) { return -a; });
  if (name == "and") return each([](Bits a, Bits b) { return a & b; });
  if (name == "or") return each([](Bits a, Bits b) { return a | b; });
  if (name == "xor") return each([](Bits a, Bits b) { return a ^ b; });
  if (name == "not") return each([](Bits a) { return ~a; });
  if (name == "abs") return each([](T a) { return a > 0 ? to_bits(a) : -to_bits(a); });
  if (name == "min") return each([](T a, T b) { return std::min(a, b); });
  if (name == "max") return each([](T a, T b) { return std::max(a, b); });
  if (name == "div") return each([](T a, T b) { return b == 0 ? T(-1) : T(a / b); });
  if (name == "rem") return each([](T a, T b) { return b == 0 ? T(-1) : T(a % b); });
  if (name == "shl") return each([](Bits a, Word b) { return b < size ? a << b : 0; });
  if (name == "shr")
    return each([](T a, Word b) { return T(b < size ? a >> b : a >> (size - 1) >> 1); });
  return on_bit_fields<T>(op);
}

/// Out of range, a card gives the nearest integer that it has.
template <class To>
To saturate(double whole) {
  using Limits = std::numeric_limits<To>;
  if (whole >= static_cast<double>(Limits::max())) return Limits::max();
  if (whole <= static_cast<double>(Limits::min())) return Limits::min();
  return std::isnan(whole) ? 0 : static_cast<To>(whole);
}

template <class To, class From>
Action conversion(const Opcode& op) {
  if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To>) {
    if (op.has("rzi")) return each([](From a) { return saturate<To>(std::trunc(a)); });
    if (op.has("rni")) return each([](From a) { return saturate<To>(std::rint(a)); });
    if (op.has("rpi")) return each([](From a) { return saturate<To>(std::ceil(a)); });
    if (op.has("rmi")) return each([](From a) { return saturate<To>(std::floor(a)); });
    return nullptr;
  } else {
    return op.has_only({"rn"}, 2) ? each([](From a) { return static_cast<To>(a); }) : nullptr;
  }
}

/// Moves between a register and its `count` equal parts.
template <class T, int count>
Action repacking(bool unpacks) {
  constexpr unsigned bits = 8 * sizeof(T) / count;
  constexpr Bits part = (Bits{1} << bits) - 1;
  if (unpacks) {
    return [](const Instruction& step, Warp& warp, Lanes lanes) {
      for_lanes(lanes, [&](int lane) {
        const Bits whole = warp.registers[step.in[0]][lane];
        for (int i = 0; i < count; ++i)
          warp.registers[step.out[i]][lane] = whole >> i * bits & part;
      });
    };
  }
  return [](const Instruction& step, Warp& warp, Lanes lanes) {
    for_lanes(lanes, [&](int lane) {
      Bits whole = 0;
      for (int i = 0; i < count; ++i)
        whole |= (warp.registers[step.in[i]][lane] & part) << i * bits;
      warp.registers[step.out[0]][lane] = whole;
    });
  };
}

Action move(const Opcode& op, int outputs, int inputs) {
  const int parts = std::max(outputs, inputs);
  if (parts == 1) return each([](Bits a) { return a; });
  if (op.type() == "b64" && parts == 2) return repacking<Bits, 2>(outputs > 1);
  if (op.type() == "b64" && parts == 4) return repacking<Bits, 4>(outputs > 1);
  if (op.type() == "b32" && parts == 2) return repacking<Word, 2>(outputs > 1);
  return nullptr;
}

Action address_conversion(const Opcode& op) {
  if (op.has("global") || op.has("const")) return each([](Bits a) { return a; });
  if (op.has("to")) return each([](Bits a) { return a - window_of(a); });
  if (op.has("local")) return each([](Bits a) { return a | local_window; });
  if (op.has("shared")) return each([](Word a) { return a | shared_window; });
  return op.has("param") ? each([](Bits a) { return a | parameter_window; }) : nullptr;
}

Action byte_shuffle(const Opcode& op) {
  if (op.name() == "shf" && op.has("wrap") && op.has("l")) {
    return each([](Word low, Bits high, Word by) { return (high << 32U | low) << by % 32 >> 32U; });
  }
  if (op.name() == "shf" && op.has("wrap")) {
    return each([](Word low, Bits high, Word by) { return (high << 32U | low) >> by % 32; });
  }
  if (op.name() != "prmt" || op.type() != "b32") return nullptr;
  return each([](Word low, Bits high, Word choices) {
    Word result = 0;
    for (unsigned i = 0; i < 4; ++i, choices >>= 4U) {
      const Word byte = (high << 32U | low) >> 8 * (choices & 7U) & 0xFFU;
      result |= ((choices & 8U) != 0 ? (byte >> 7U) * 0xFFU : byte) << 8 * i;
    }
    return result;
  });
}

}  // namespace

Action find_arithmetic(const Opcode& op, int outputs, int inputs) {
  const std::string& name = op.name();
  if (name == "mov") return move(op, outputs, inputs);
  if (outputs != 1) return nullptr;
  if (name == "cvta") return address_conversion(op);
  if (name == "selp") return each([](Bits a, Bits b, Bits c) { return (c & 1U) != 0 ? a : b; });
  if (name == "shf" || name == "prmt") return byte_shuffle(op);
  return for_type(op.type(), [&]<class T>(T) -> Action {
    if (name == "cvt") {
      return for_type(op.result_type(), [&]<class To>(To) { return conversion<To, T>(op); });
    }
    if constexpr (sizeof(T) == 1) {
      return nullptr;
    } else if constexpr (std::is_floating_point_v<T>) {
      return name == "setp" ? comparison<T>(op) : on_floats<T>(op);
    } else {
      return name == "setp" ? comparison<T>(op) : on_integers<T>(op);
    }
  });
}

}  // namespace spancover::simulator
