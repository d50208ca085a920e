// The library's messages name an option by its field, in backquotes: `max_edges`, or with a value
// `backend=cpu`. The command line and Python turn that into their own spelling.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace spancover {

/// Replaces each such name by `spell(name, value)`. The value may be empty.
template <class F>
std::string respell_options(std::string_view message, F spell) {
  static constexpr auto known = std::to_array<std::string_view>(
      {"backend",     "columns",   "decimal",     "format",   "header",       "mass_column",
       "masses_a",    "masses_b",  "coordinates", "seed",     "effort",       "method",
       "max_demands", "max_edges", "max_trees",   "memory",   "metric",       "neighbours",
       "stretch",     "stride",    "transpose",   "tree",     "weight_scale", "join_parts",
       "where",       "no_data",   "batch",       "on_device"});
  std::string text;
  for (std::size_t open = 0; (open = message.find('`')) != std::string_view::npos;) {
    text += message.substr(0, open);
    message.remove_prefix(open + 1);
    const std::string_view inside = message.substr(0, message.find('`'));
    const std::string_view name = inside.substr(0, inside.find('='));
    if (inside.size() == message.size() || std::ranges::count(known, name) == 0) {
      text += '`';
      continue;
    }
    text += spell(std::string{name},
                  std::string{inside.substr(std::min(inside.size(), name.size() + 1))});
    message.remove_prefix(inside.size() + 1);
  }
  return text.append(message);
}

}  // namespace spancover
