#pragma once

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <cstring>
#include <span>
#include <spancover/error.hpp>
#include <string_view>
#include <vector>

namespace spancover::io {

static_assert(std::endian::native == std::endian::little, "files are written as memory lies");

template <class T>
std::string_view bytes_of(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

template <class T>
std::string_view bytes_of_one(const T& value) {
  return bytes_of(std::span{&value, 1});
}

/// How a number is stored.
struct Scalar {
  char kind = 'f';  ///< 'f', 'i' or 'u'.
  int size = 4;
  bool is_big_endian = false;

  [[nodiscard]] bool is_known() const {
    const bool is_word = size == 2 || size == 4 || size == 8;
    return kind == 'f' ? is_word || size == 16
                       : (kind == 'i' || kind == 'u') && (is_word || size == 1);
  }

  [[nodiscard]] double read(const char* bytes) const {
    std::uint64_t bits = 0;
    if (size == 16) return read_extended(bytes);
    // A copy of a constant size needs no call.
    size == 4   ? std::memcpy(&bits, bytes, 4)
    : size == 8 ? std::memcpy(&bits, bytes, 8)
                : std::memcpy(&bits, bytes, size);
    const int unused = 64 - 8 * size;
    if (is_big_endian) bits = __builtin_bswap64(bits) >> unused;
    if (kind == 'u') return static_cast<double>(bits);
    if (kind == 'i')
      return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
    if (size == 2) return from_half(static_cast<unsigned>(bits));
    return size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                     : std::bit_cast<double>(bits);
  }

 private:
  static double from_half(unsigned bits) {
    const auto exponent = static_cast<int>(bits >> 10U & 31U);
    const unsigned fraction = bits & 1023U;
    double size = std::ldexp(exponent == 0 ? 2 * fraction : fraction + 1024, exponent - 25);
    if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
    return bits >> 15U == 0 ? size : -size;
  }

  /// NumPy's longdouble on x86: 80 bits in 16 bytes.
  [[nodiscard]] double read_extended(const char* bytes) const {
    const double fraction = Scalar{'u', 8, is_big_endian}.read(bytes + (is_big_endian ? 8 : 0));
    const auto top =
        static_cast<unsigned>(Scalar{'u', 2, is_big_endian}.read(bytes + (is_big_endian ? 6 : 8)));
    const auto exponent = static_cast<int>(top & 0x7FFFU);
    const double magnitude = exponent == 0x7FFF
                                 ? std::nan("")
                                 : std::ldexp(fraction, std::min(exponent - 16383, 1000) - 63);
    return top >> 15U == 0 ? magnitude : -magnitude;
  }
};

/// Reads bytes in order. Asking for more than there are is an error, so nothing is allocated on a
/// header's word alone.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes, std::size_t at = 0) : bytes_{bytes} {
    take(at, 1, "bytes of header");
  }

  [[nodiscard]] std::size_t left() const { return bytes_.size() - at_; }

  /// The next `count` things of `size` bytes each.
  std::string_view take(std::uint64_t count, std::uint64_t size, std::string_view things) {
    if (size != 0 && count > left() / size) {
      fail(fmt::format(
          "the file is cut short, or its header is wrong: {} {} should follow, and there "
          "is room for {}",
          count, things, left() / size));
    }
    at_ += count * size;
    return bytes_.substr(at_ - count * size, count * size);
  }

  template <class T>
  T get() {
    T value{};
    const std::string_view bytes = take(sizeof(T), 1, "bytes");
    std::memcpy(&value, bytes.data(), bytes.size());
    return value;
  }

  template <class T>
  std::vector<T> get_array(std::uint64_t count, std::string_view things) {
    const std::string_view bytes = take(count, sizeof(T), things);
    std::vector<T> values(count);
    if (count > 0) std::memcpy(values.data(), bytes.data(), bytes.size());
    return values;
  }

  /// Whether all that is left is padding: zeros, or a line end.
  [[nodiscard]] bool is_at_padding() const {
    const std::string_view rest = bytes_.substr(at_);
    return rest.find_first_not_of('\0') == rest.npos || rest == "\n" || rest == "\r\n";
  }

  /// Bytes that the header does not explain mean that it is wrong, and then so is what was read.
  void require_end() const {
    if (!is_at_padding())
      fail(fmt::format(
          "{} more bytes follow than the header explains, so its counts or types are wrong",
          left()));
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError{fmt::format("byte {}: {}", at_, cause)};
  }

 private:
  std::string_view bytes_;
  std::size_t at_ = 0;
};

}  // namespace spancover::io
