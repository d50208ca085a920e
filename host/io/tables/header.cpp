#include "io/tables/header.hpp"

#include <algorithm>

#include "core/numbers.hpp"

namespace spancover::io {
namespace {

/// By its first word, so that it stays one as others are joined to it.
bool is_axis_word(std::string_view name) {
  return is_among(plain_name(name.substr(0, name.find(' '))),
                  " x y z lat latitude lon lng long longitude easting northing elevation ");
}

void join_to_previous(Names& names, int place) {
  names[place - 1] += ' ' + names[place];
  names.erase(names.begin() + place);
}

}  // namespace

int filled_width(const Words& fields) {
  int width = count_of(fields);
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

bool names_axes(const Words& words, bool is_comment) {
  constexpr int most_words = 200;
  if (count_of(words) > most_words) return false;
  const Names names(words.begin(), words.end());
  const auto count = [&](std::string_view list) { return find_column(names, list) >= 0 ? 1 : 0; };
  if (!is_comment) {
    return count(" x easting ") + count(" y northing ") == 2 ||
           count(" lat latitude ") + count(" lon lng longitude ") == 2;
  }
  const int x = find_column(names, " x ");
  return x >= 0 && find_column(names, " y ") == x + 1 && find_column(names, " z ") == x + 2;
}

bool are_units(const Words& fields) {
  return std::ranges::all_of(fields, [](std::string_view field) {
    return field.empty() || field.starts_with('[') ||
           (field.starts_with('(') && field.find(',') == std::string_view::npos) ||
           is_among(lower(field),
                    " - m km cm mm um nm ft mi s h min sec meter meters metre metres miles feet "
                    "seconds minutes deg degrees kg id int integer ");
  });
}

JoinedNames join_names(const Words& words, int width) {
  JoinedNames result{{words.begin(), words.end()}};
  Names& names = result.names;
  const auto has_surplus = [&] { return count_of(names) > width; };
  for (int i = count_of(names) - 1; i > 0 && has_surplus(); --i) {
    if (names[i].starts_with('(') || names[i].starts_with('[')) join_to_previous(names, i);
  }
  const auto first_axis = [&] {
    return static_cast<int>(std::ranges::find_if(names, is_axis_word) - names.begin());
  };
  const auto after_axes = [&] {
    return static_cast<int>(names.rend() -
                            std::find_if(names.rbegin(), names.rend(), is_axis_word));
  };
  // Words between the axes, as in "X coord Y coord", belong to them, and so does the same one
  // after.
  std::string between;
  for (int i = after_axes() - 1; i > first_axis() && has_surplus(); --i) {
    if (is_axis_word(names[i])) continue;
    between = names[i];
    join_to_previous(names, i);
  }
  if (has_surplus() && after_axes() < count_of(names) && names[after_axes()] == between)
    join_to_previous(names, after_axes());
  // A word that ends in a colon, as "Columns:" does, names nothing.
  if (has_surplus() && names[0].ends_with(':')) names.erase(names.begin());

  const int before = first_axis();
  const int after = count_of(names) - after_axes();
  result.is_sure = !has_surplus() || before <= 1 || after <= 1;
  while (has_surplus() && count_of(names) - after_axes() > 1)
    join_to_previous(names, count_of(names) - 1);
  while (has_surplus() && first_axis() > 1) join_to_previous(names, 1);
  if (has_surplus() && first_axis() > 0) names.erase(names.begin());
  names.resize(width);
  return result;
}

bool are_default_names(const Words& fields) {
  const int first = !fields.empty() && fields[0].empty() ? 1 : 0;
  for (int i = first; i < count_of(fields); ++i) {
    if (fields[i] != std::to_string(i - first)) return false;
  }
  return !fields.empty();
}

}  // namespace spancover::io
