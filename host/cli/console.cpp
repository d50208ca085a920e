#include "cli/console.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <fstream>

#include "io/file.hpp"

namespace spancover::cli {
namespace {

double seconds(std::chrono::steady_clock::duration duration) {
  return std::chrono::duration<double>{duration}.count();
}

/// getrusage() would count the memory of the process that started this one.
std::int64_t peak_memory() {
  std::ifstream status{"/proc/self/status"};
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  std::int64_t kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024;
}

std::string to_text(const Summary& value, bool is_exact) {
  if (value.is_string()) return one_line(value.get<std::string>());
  if (value.is_number_float() && !is_exact) return fmt::format("{:.6g}", value.get<double>());
  if (!value.is_array()) return value.dump();
  std::vector<std::string> items;
  for (const Summary& item : value) items.push_back(to_text(item, true));
  return fmt::format("{}", fmt::join(items, ", "));
}

}  // namespace

std::string one_line(std::string_view text) {
  std::string line{text};
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return line;
}

Console::Console(const Arguments& arguments)
    : arguments_{arguments}, shows_progress_{!arguments.quiet && isatty(STDERR_FILENO) != 0} {}

void Console::show(const Progress& progress) {
  const bool is_new = progress.phase != phase_;
  if (is_new) {
    close_phase();
    phase_ = progress.phase;
  }
  if (!shows_progress_ || (!is_new && seconds(Clock::now() - last_shown_) < 0.1)) return;
  last_shown_ = Clock::now();
  has_line_ = true;
  fmt::print(stderr, "\r\x1B[K{} {:3.0f}%  {:.0f} s", phase_, 100 * progress.fraction,
             seconds(last_shown_ - start_));
}

void Console::close_phase() {
  const Clock::time_point now = Clock::now();
  if (!phase_.empty()) phases_[phase_] = phases_.value(phase_, 0.0) + seconds(now - phase_start_);
  phase_start_ = now;
}

void Console::clear_line() {
  if (has_line_) std::fputs("\r\x1B[K", stderr);
  has_line_ = false;
}

WarningCallback Console::warner() {
  return [this](std::string_view message) {
    clear_line();
    fmt::print(stderr, "spancover: warning: {}\n", one_line(message));
  };
}

Options Console::options() {
  Options options = arguments_.options;
  options.warn = warner();
  options.progress = [this](const Progress& progress) {
    show(progress);
    return true;
  };
  return options;
}

ReadOptions Console::reading() {
  show({"reading"});
  ReadOptions options = arguments_.reading;
  options.warn = warner();
  return options;
}

void Console::finish(Summary summary) {
  close_phase();
  clear_line();
  summary["seconds"] = seconds(Clock::now() - start_);
  std::string text;
  if (arguments_.json) {
    summary["phases"] = phases_;
    summary["peak_memory_bytes"] = peak_memory();
    text = summary.dump(-1, ' ', false, Summary::error_handler_t::replace) + '\n';
  } else if (!arguments_.quiet) {
    for (const auto& entry : summary.items())
      text += fmt::format("{:<21} {}\n", entry.key(), to_text(entry.value(), false));
  }
  const std::array outputs{arguments_.output, arguments_.trees_output, arguments_.spanner_output,
                           arguments_.labels_output, arguments_.tables_output};
  if (std::ranges::count(outputs, "-") > 0) return fmt::print(stderr, "{}", text);
  io::OutputFile out{"-"};
  out.write(text);
  out.commit();
}

Summary describe_reading(const Dataset& dataset) {
  Summary summary{{"format", dataset.format}};
  if (!dataset.columns.empty()) summary["columns"] = dataset.columns;
  const auto* points = std::get_if<Points>(&dataset.input);
  summary["metric"] = points != nullptr ? to_string(points->metric()) : "graph";
  return summary;
}

Summary describe_spanner(const Spanner& spanner) {
  return {{"vertices", spanner.vertex_count},     {"edges", spanner.edges.size()},
          {"max_degree", max_degree(spanner)},    {"weight", total_weight(spanner)},
          {"lightness", lightness(spanner)},      {"stretch", spanner.stretch},
          {"backend", to_string(spanner.backend)}};
}

Summary describe_cover(const TreeCover& cover) {
  const auto* points = std::get_if<Points>(&cover.input());
  const char* other = std::holds_alternative<Graph>(cover.input()) ? "graph" : "custom";
  return {{"metric", points != nullptr ? to_string(points->metric()) : other},
          {"vertices", cover.vertex_count()},
          {"trees", cover.size()},
          {"max_degree", cover.max_degree()},
          {"lightness", cover.lightness()},
          {"collective_lightness", cover.collective_lightness()},
          {"stretch", cover.stretch()},
          {"spanner_edges", cover.spanner().edges.size()},
          {"spanner_stretch", cover.spanner().stretch},
          {"backend", to_string(cover.spanner().backend)}};
}

void require_output(const Arguments& arguments, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::equivalent(arguments.input, output, ignored)) {
    throw InputError{
        fmt::format("{}: the output would replace the input; choose another name", output)};
  }
  io::require_writable(output);
}

}  // namespace spancover::cli
