#include "simulator/memory.hpp"

#include <algorithm>
#include <string>

#include "simulator/fault.hpp"

namespace spancover::simulator {

Region::Region(std::size_t size, std::uint64_t junk)
    : bytes_{static_cast<char*>(std::malloc(size + 8))},
      history_{static_cast<History*>(std::calloc(size / 4 + 1, sizeof(History)))},
      size_{size} {
  if (!bytes_ || !history_) throw std::bad_alloc{};
  // No byte is zero, so code that counts on cleared memory fails.
  std::fill_n(reinterpret_cast<std::uint64_t*>(bytes_.get()), size / 8 + 1,
              junk | 0x4141414141414141U);
}

void Region::refuse(std::uint64_t offset) const {
  if (!is_live()) throw Fault{"an access to freed memory"};
  throw Fault{"an access out of bounds, at byte " + std::to_string(offset) + " of " +
              std::to_string(size_)};
}

std::uint64_t Memory::allocate(std::size_t size, std::uint64_t junk) {
  if (size > capacity_ - used_) return 0;
  regions_.emplace_back(size, junk);
  used_ += size;
  peak_ = std::max(peak_, used_);
  return global_window | (regions_.size() - 1) << offset_bits;
}

void Memory::release(std::uint64_t address) {
  const Region& region = region_of(address);
  if (!region.is_live() || offset_of(address) != 0) throw Fault{"a bad address was freed"};
  used_ -= region.size();
  regions_[&region - regions_.data()] = {};
}

const Region& Memory::region_of(std::uint64_t address) const {
  const std::uint64_t number = (address - global_window) >> offset_bits;
  if (number >= regions_.size()) throw Fault{"an address that is not in device memory"};
  return regions_[number];
}

}  // namespace spancover::simulator
