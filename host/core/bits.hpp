#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <spancover/error.hpp>
#include <string>
#include <string_view>

namespace spancover {

/// Packs numbers into bytes, lowest bit first.
class BitWriter {
 public:
  void put(std::uint64_t value, int width) {
    while (width > 0) {
      if (used_ == 0) bytes_.push_back('\0');
      const int taken = std::min(width, 8 - used_);
      const auto bits = static_cast<unsigned>(value & ((1U << taken) - 1));
      bytes_.back() = static_cast<char>(static_cast<unsigned char>(bytes_.back()) | bits << used_);
      value >>= taken;
      width -= taken;
      used_ = (used_ + taken) % 8;
    }
  }

  /// Elias's gamma code of count + 1: short for small counts.
  void put_count(std::uint64_t count) {
    const auto width = static_cast<int>(std::bit_width(count + 1)) - 1;
    put(std::uint64_t{1} << width, width + 1);
    put(count + 1, width);
  }

  [[nodiscard]] std::string bytes() && { return std::move(bytes_); }

 private:
  std::string bytes_;
  int used_ = 0;
};

/// Reads what BitWriter wrote, and throws InputError for anything else.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes) : bytes_{bytes} {}

  std::uint64_t get(int width) {
    require(static_cast<std::size_t>(width) <= left(), "are cut short");
    std::uint64_t value = 0;
    for (int i = 0; i < width; ++i, ++at_) {
      value |= (std::uint64_t{static_cast<unsigned char>(bytes_[at_ / 8])} >> at_ % 8 & 1U) << i;
    }
    return value;
  }

  int get_count(int most = std::numeric_limits<int>::max()) {
    int width = 0;
    while (get(1) == 0) require(++width < 32, "hold a count that is too large");
    const std::uint64_t count = (std::uint64_t{1} << width | get(width)) - 1;
    require(count <= static_cast<std::uint64_t>(most), "hold a count that is too large");
    return static_cast<int>(count);
  }

  /// A count of things that take at least a bit each.
  int get_size() {
    const int size = get_count();
    require(static_cast<std::size_t>(size) <= left(), "are cut short");
    return size;
  }

  void expect_tag(unsigned tag) {
    require(get(8) == tag, "are of another kind or a newer version");
  }
  void expect_end() const { require(left() < 8, "go on after the end"); }

 private:
  [[nodiscard]] std::size_t left() const { return 8 * bytes_.size() - at_; }

  void require(bool holds, const char* cause) const {
    if (!holds) throw InputError{"bit " + std::to_string(at_) + ": the bytes " + cause};
  }

  std::string_view bytes_;
  std::size_t at_ = 0;
};

/// The first byte of each packed form: its kind in the high half, and its version in the low.
namespace tags {
inline constexpr unsigned label = 0x11;
inline constexpr unsigned table = 0x21;
inline constexpr unsigned header = 0x31;
inline constexpr unsigned family_label = 0x41;
inline constexpr unsigned short_label = 0x51;
inline constexpr unsigned short_table = 0x61;
}  // namespace tags

}  // namespace spancover
