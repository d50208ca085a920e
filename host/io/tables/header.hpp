// Fits a line of names to the columns below it, where it has more or fewer words than those.
#pragma once

#include "io/dataset/names.hpp"
#include "io/text/text.hpp"

namespace spancover::io {

/// The number of fields up to the last that is not empty.
int filled_width(const Words& fields);

/// Whether the words name axes so plainly that they are a header, however many they are. A comment
/// must be plainer, since it could be a sentence.
bool names_axes(const Words& words, bool is_comment);

/// Whether a row below a header holds only units, such as "m" or "[km]", and gaps.
bool are_units(const Words& fields);

struct JoinedNames {
  Names names;
  bool is_sure = true;
};

/// Makes `width` names from more words, where blanks both part the names and stand inside them.
JoinedNames join_names(const Words& words, int width);

/// Whether the fields are 0, 1, 2 and so on, which is how pandas names columns. The field for its
/// index may come first, and is empty.
bool are_default_names(const Words& fields);

}  // namespace spancover::io
