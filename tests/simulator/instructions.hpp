// What each opcode does. A lookup gives null for one that it does not know.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "simulator/machine.hpp"

namespace spancover::simulator {

/// An opcode such as "mul.wide.s32", in its parts.
class Opcode {
 public:
  explicit Opcode(const std::string& text) {
    for (std::size_t at = 0, end = 0; end != std::string::npos; at = end + 1) {
      end = text.find('.', at);
      parts_.push_back(text.substr(at, end - at));
    }
  }

  [[nodiscard]] const std::string& name() const { return parts_.front(); }
  [[nodiscard]] const std::string& type() const { return parts_.back(); }
  /// What a conversion gives.
  [[nodiscard]] const std::string& result_type() const { return parts_.at(parts_.size() - 2); }
  [[nodiscard]] bool has(std::string_view part) const {
    return std::ranges::find(parts_, part) != parts_.end();
  }
  /// Whether each modifier before the last `types` parts is among `known`.
  [[nodiscard]] bool has_only(std::initializer_list<std::string_view> known, int types = 1) const {
    return std::all_of(parts_.begin() + 1, std::max(parts_.begin() + 1, parts_.end() - types),
                       [&](const auto& part) { return std::ranges::count(known, part) > 0; });
  }

 private:
  std::vector<std::string> parts_;
};

/// Calls `choose` with a zero of the C++ type for a PTX type.
template <class F>
Action for_type(std::string_view type, F choose) {
  if (type == "f32") return choose(float{});
  if (type == "f64") return choose(double{});
  if (type == "s8") return choose(std::int8_t{});
  if (type == "s16") return choose(std::int16_t{});
  if (type == "s32") return choose(std::int32_t{});
  if (type == "s64") return choose(std::int64_t{});
  if (type == "u8" || type == "b8") return choose(std::uint8_t{});
  if (type == "u16" || type == "b16") return choose(std::uint16_t{});
  if (type == "u32" || type == "b32") return choose(std::uint32_t{});
  if (type == "u64" || type == "b64" || type == "pred") return choose(std::uint64_t{});
  return nullptr;
}

template <class T>
T from_bits(std::uint64_t bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else {
    return static_cast<T>(bits);
  }
}

template <class T>
std::uint64_t to_bits(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<std::uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<std::uint64_t>(value);
  } else {
    return static_cast<std::uint64_t>(value);
  }
}

/// Instructions from registers to registers, with this many of each.
Action find_arithmetic(const Opcode& opcode, int outputs, int inputs);

/// Loads, stores and atomics. The address is in[0], and values to write follow it.
Action find_access(const Opcode& opcode);

/// Shuffles, votes and the fence of a warp.
Action find_collective(const Opcode& opcode);

}  // namespace spancover::simulator
