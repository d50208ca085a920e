// Storage for the few vertices that one search or one audit meets. Vertices that lie close together
// have nearly the same numbers, so those fill most of the pages that they touch.
#pragma once

#include <algorithm>
#include <span>
#include <spancover/graph.hpp>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

inline constexpr int page_bits = 6;
inline constexpr int page_size = 1 << page_bits;

inline int page_count(Vertex vertex_count) { return (vertex_count >> page_bits) + 1; }

/// Gives each vertex of some pages a slot of its own. All others share the blank slots, which are
/// those below `page_size`.
class PageTable {
 public:
  explicit PageTable(Vertex vertex_count) : starts_(page_count(vertex_count)) {}

  [[nodiscard]] int slot(Vertex vertex) const {
    return starts_[vertex >> page_bits] + (vertex & (page_size - 1));
  }
  [[nodiscard]] bool holds(Vertex vertex) const { return starts_[vertex >> page_bits] != 0; }
  [[nodiscard]] int slot_count() const { return (count_of(pages_) + 1) * page_size; }
  /// In the order of their slots.
  [[nodiscard]] std::span<const int> pages() const { return pages_; }

  /// For a page that it does not hold.
  void add(int page) {
    starts_[page] = slot_count();
    pages_.push_back(page);
  }

  void clear() {
    for (const int page : pages_) starts_[page] = 0;
    pages_.clear();
  }

 private:
  std::vector<int> starts_;
  std::vector<int> pages_;
};

/// Like a vector with a `T{}` for each vertex, but only pages that are written to take memory.
template <class T>
class PagedArray {
 public:
  explicit PagedArray(Vertex vertex_count) : table_{vertex_count}, values_(page_size) {}

  const T& operator[](Vertex vertex) const { return values_[table_.slot(vertex)]; }

  /// It may move all values.
  T& operator[](Vertex vertex) {
    if (!table_.holds(vertex)) {
      table_.add(vertex >> page_bits);
      values_.resize(std::max(count_of(values_), table_.slot_count()));
    }
    return values_[table_.slot(vertex)];
  }

  /// Lets other pages have the memory. Every value must be `T{}` again.
  void recycle() { table_.clear(); }

 private:
  PageTable table_;
  std::vector<T> values_;
};

}  // namespace spancover
