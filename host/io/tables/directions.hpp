// A graph is undirected, so a file that has one-way arcs must say that it loses them.
#pragma once

#include "io/dataset/dataset.hpp"
#include "io/tables/table.hpp"

namespace spancover::io {

/// For a directed format: warns if some arc has no opposite.
void warn_of_one_way_arcs(const std::vector<NamedArc>& arcs, const ReadOptions& options);

/// Gathers the arcs of a table, whose other columns may tell their directions.
class TableArcs {
 public:
  /// `columns` are those of the ends, and perhaps of the weight.
  TableArcs(const TextTable& table, const std::vector<int>& columns);

  /// Adds the arc of the current row. Its weight is not yet checked.
  void add(const TextTable& row, NamedArc arc);

  std::vector<NamedArc> finish(const ReadOptions& options) &&;

 private:
  NamedArc merge_directions(NamedArc arc, double cost, double reverse_cost);

  Names names_;
  int flag_ = -1;
  int cost_ = -1;
  int reverse_cost_ = -1;
  std::string_view one_way_words_;
  bool weighs_by_cost_ = false;
  std::vector<NamedArc> arcs_;
  std::vector<NamedArc> flagged_;
  std::int64_t uneven_ = 0;                ///< Rows whose two costs differ.
  std::vector<std::int64_t> closed_ends_;  ///< The heads of rows that are closed both ways.
};

}  // namespace spancover::io
