#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/numbers.hpp"

namespace spancover::cli {

inline int edit_distance(std::string_view a, std::string_view b) {
  std::vector<int> row = numbers_below(count_of(b) + 1);
  for (const char letter : a) {
    int diagonal = row[0]++;
    for (int i = 1; i <= count_of(b); ++i) {
      const int replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

/// The known word that a slip of at most two letters could have made into `typed`.
inline std::optional<std::string> closest_word(const std::string& typed,
                                               const std::vector<std::string>& known) {
  const auto slips = [&](const std::string& word) { return edit_distance(typed, word); };
  const auto best = std::ranges::min_element(known, {}, slips);
  return best != known.end() && slips(*best) <= 2 ? std::optional{*best} : std::nullopt;
}

}  // namespace spancover::cli
