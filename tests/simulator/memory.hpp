// The card's memory. Its addresses are not valid on the host, so host code that follows one
// crashes, and a kernel that follows a host pointer is caught.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <vector>

#include "simulator/races.hpp"

namespace spancover::simulator {

/// The top four bits of a generic address tell its space.
inline constexpr unsigned window_shift = 60;
inline constexpr std::uint64_t local_window = 1ULL << window_shift;
inline constexpr std::uint64_t shared_window = 2ULL << window_shift;
inline constexpr std::uint64_t parameter_window = 3ULL << window_shift;
inline constexpr std::uint64_t global_window = 4ULL << window_shift;

constexpr std::uint64_t window_of(std::uint64_t address) {
  return address >> window_shift << window_shift;
}

/// Bytes that start as junk, with a history for each word.
class Region {
 public:
  Region() = default;
  Region(std::size_t size, std::uint64_t junk);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_live() const { return bytes_ != nullptr; }
  [[nodiscard]] History* history(std::uint64_t offset) const { return &history_.get()[offset / 4]; }

  /// Throws Fault unless all `count` bytes lie inside.
  [[nodiscard]] char* at(std::uint64_t offset, std::size_t count) const {
    if (offset > size_ || count > size_ - offset) refuse(offset);
    return bytes_.get() + offset;
  }

 private:
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };

  [[noreturn]] void refuse(std::uint64_t offset) const;

  std::unique_ptr<char, Free> bytes_;
  std::unique_ptr<History, Free> history_;
  std::size_t size_ = 0;
};

/// Global memory. An address holds its allocation's number, which is never used again.
class Memory {
 public:
  explicit Memory(std::size_t capacity) : capacity_{capacity} {}

  /// Returns 0 if the card is full.
  std::uint64_t allocate(std::size_t size, std::uint64_t junk);
  void release(std::uint64_t address);

  /// Throws Fault for an address of the host.
  [[nodiscard]] const Region& region_of(std::uint64_t address) const;
  static std::uint64_t offset_of(std::uint64_t address) { return address % (1ULL << offset_bits); }

  [[nodiscard]] char* at(std::uint64_t address, std::size_t count) const {
    return region_of(address).at(offset_of(address), count);
  }

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t used() const { return used_; }
  [[nodiscard]] std::size_t peak() const { return peak_; }

 private:
  static constexpr unsigned offset_bits = 36;

  std::vector<Region> regions_;
  std::size_t capacity_;
  std::size_t used_ = 0;
  std::size_t peak_ = 0;
};

}  // namespace spancover::simulator
