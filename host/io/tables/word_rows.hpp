// Edges and pairs whose ends are words, or that carry a NetworkX dictionary. NumberTable cannot
// read these, since it finds its rows by their numbers.
#pragma once

#include "io/dataset/dataset.hpp"

namespace spancover::io {

/// Whether most of the first rows have a dictionary, or a word for an end. Unless `is_edge_list`
/// is known, the words must also recur as ends do.
bool has_word_ends(std::string_view text, const ReadOptions& options, bool is_edge_list);

/// Vertices are numbered as they first appear, unless all their names are whole numbers.
Dataset read_word_edges(const Source& source);

/// The first two fields of each row, or those that its header names as ends.
VertexPairs parse_word_pairs(std::string_view text, const VertexIds& ids,
                             const ReadOptions& options);

}  // namespace spancover::io
