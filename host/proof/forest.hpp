#pragma once

#include <vector>

#include "core/bit_set.hpp"

namespace spancover {

/// Places in the instance's edge list.
class Forest : public BitSet {
 public:
  [[nodiscard]] std::vector<int> edges() const {
    std::vector<int> list;
    for_each([&](int edge) { list.push_back(edge); });
    return list;
  }
};

}  // namespace spancover
