// What the names of columns mean. Case, punctuation and a unit in brackets never count.
#pragma once

#include <optional>
#include <spancover/io.hpp>
#include <string>
#include <vector>

#include "core/numbers.hpp"

namespace spancover::io {

using Names = std::vector<std::string>;

/// Whether a word is in a list such as " a b c ".
bool is_among(std::string_view word, std::string_view list);

/// In lower case, with only its letters and digits.
std::string plain_name(std::string_view name);

/// Whether one of the name's words is in the list. Words end at marks, at digits, and where a
/// capital follows a small letter: "stopLat_2" has stop, lat and 2.
bool has_word(std::string_view name, std::string_view list);

/// The first column whose plain name is in the list, by the list's order; -1 if there is none.
int find_column(const Names& names, std::string_view list);

/// Whether the name is that of a number which only labels a row.
bool is_id_name(std::string_view name);

/// Whether only a header would hold this word.
bool is_telling_name(std::string_view name);

/// How plainly the name is that of a column of vertices; 0 if not at all.
int vertex_name_rank(std::string_view name);

bool is_height_name(std::string_view name);

struct Axes {
  std::vector<int> columns;
  bool on_earth = false;  ///< The columns are latitude and longitude.
};

/// The coordinates that a header names, if any. Only `numeric` columns count by a part of their
/// name. Warns where other columns had a claim too, and throws where they had an equal one.
std::optional<Axes> named_axes(const Names& names, const std::vector<int>& numeric,
                               const ReadOptions& options);

/// The same for places beside an input. Where both kinds are named, `on_earth` chooses.
std::optional<Axes> axes_of_places(const Names& names, const std::vector<int>& numeric,
                                   bool on_earth, const ReadOptions& options);

/// Latitude and longitude among these columns, in that order, or nothing.
std::vector<int> geographic_columns(const Names& names, const std::vector<int>& among);

/// The two ends of an edge, or nothing.
std::vector<int> named_ends(const Names& names);

/// The names u and v are as common for pixels and velocities, so they need a weight beside them.
bool surely_names_ends(const Names& names);

/// The weight among the `others` of an edge list, or -1. Warns where that is a guess.
int named_weight(const Names& names, const std::vector<int>& others, const ReadOptions& options);

}  // namespace spancover::io
