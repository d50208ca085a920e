#pragma once

#include <optional>
#include <spancover/io.hpp>
#include <string>
#include <vector>

namespace spancover::cli {

/// What the command line asks for. Each command reads the fields that apply to it.
struct Arguments {
  int (*command)(const Arguments&) = nullptr;
  std::string input;
  std::vector<std::filesystem::path>
      tiles;  ///< For a command that takes several; `input` is the first.
  std::string output;
  ReadOptions reading;
  Options options;
  bool has_stretch = false;
  bool json = false;
  bool quiet = false;
  bool logs_progress = false;

  bool exact = false;
  bool profile = false;
  bool quick = false;
  std::string trees_output;
  std::string spanner_output;
  std::string graph_output;
  double weight_scale = 0;
  std::string labels_output;
  std::string tables_output;
  std::optional<int> tree;
  std::string edges;
  bool every_pair = false;
  std::vector<std::string> ends;
  std::string pairs;
  bool with_path = false;
  bool with_tree = false;
  bool snap = false;
  bool has_floats = false;
  double slack = 0;
  bool has_short_labels = false;
  std::string sources;
  std::string targets;
  std::string polyline_output;
  std::string start;
  double radius = 0;
  std::string second_input;
  std::string masses_a;
  std::string masses_b;
  std::string mass_column;
  std::string kind;
  Vertex count = 0;
  int dimension = 0;
};

/// Without a command in the result, help or the version was asked for and is printed. Throws
/// InputError for bad arguments.
Arguments parse_arguments(int count, const char* const* words);

}  // namespace spancover::cli
