#pragma once

#include <chrono>
#include <nlohmann/json.hpp>

#include "cli/arguments.hpp"

namespace spancover::cli {

using Summary = nlohmann::ordered_json;

/// Control characters become spaces, so that a message is one line whatever a file is called.
std::string one_line(std::string_view text);

/// Spells the options that a message of the library names as flags.
std::string with_flags(std::string_view message);

/// A command's talk with its user: progress, warnings and the summary. It times the phases.
class Console {
 public:
  explicit Console(const Arguments& arguments);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear_line(); }

  void show(const Progress& progress);

  /// A line on standard error that stays, unless the command is quiet.
  void tell(std::string_view line);

  /// The arguments' own, with callbacks to this console.
  [[nodiscard]] Options options();
  [[nodiscard]] ReadOptions reading();
  [[nodiscard]] WriteOptions writing();

  /// Adds the times and the peak memory, and prints it.
  void finish(Summary summary);

 private:
  using Clock = std::chrono::steady_clock;

  void clear_line();
  void close_phase();
  [[nodiscard]] WarningCallback warner();

  const Arguments& arguments_;
  bool shows_progress_;
  bool has_line_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point phase_start_ = start_;
  Clock::time_point last_shown_ = start_;
  std::string phase_;
  Summary phases_ = Summary::object();
};

/// A number, or a name as a string.
Summary describe_vertex(const VertexIds& ids, Vertex vertex);
/// The vertex that a word of the command line names. Throws InputError if there is none.
Vertex find_vertex(const VertexIds& ids, Vertex count, const std::string& text);

Summary describe_reading(const Dataset& dataset);
Summary describe_spanner(const Spanner& spanner);
Summary describe_cover(const TreeCover& cover);

/// Throws InputError now if the output could not be written later, or is the input itself.
void require_output(const Arguments& arguments, const std::string& output);

}  // namespace spancover::cli
