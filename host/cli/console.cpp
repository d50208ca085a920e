#include "cli/console.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <fstream>

#include "core/option_names.hpp"
#include "io/files/file.hpp"
#include "io/text/text.hpp"
#include "io/uses/vertices.hpp"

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
  if (!value.is_structured()) return value.dump();
  std::vector<std::string> items;
  for (const auto& item : value.items()) {
    items.push_back(value.is_array() ? to_text(item.value(), true)
                                     : item.key() + ' ' + to_text(item.value(), false));
  }
  // A list of records gets a line for each.
  const bool is_table = value.is_array() && !value.empty() && value[0].is_object();
  return fmt::format("{}", fmt::join(items, is_table ? fmt::format("\n{:22}", "") : ", "));
}

Summary with_backend(Summary summary, const Spanner& spanner) {
  summary["backend"] = to_string(spanner.backend);
  if (spanner.peak_device_bytes > 0) summary["peak_device_bytes"] = spanner.peak_device_bytes;
  return summary;
}

}  // namespace

std::string with_flags(std::string_view message) {
  return respell_options(message, [](std::string name, const std::string& value) {
    std::ranges::replace(name, '_', '-');
    return "--" + name + (value.empty() ? "" : " " + value);
  });
}

std::string one_line(std::string_view text) {
  std::string line{text};
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return line;
}

Console::Console(const Arguments& arguments)
    : arguments_{arguments},
      shows_progress_{arguments.logs_progress || (!arguments.quiet && isatty(STDERR_FILENO) != 0)} {
}

void Console::show(const Progress& progress) {
  const bool is_new = progress.phase != phase_;
  if (is_new) {
    close_phase();
    phase_ = progress.phase;
  }
  // Phases can alternate quickly, so a log gets only the first of each name at once.
  const bool is_log = arguments_.logs_progress;
  const bool is_urgent = is_new && !(is_log && phases_.contains(phase_));
  if (!shows_progress_ || (!is_urgent && seconds(Clock::now() - last_shown_) < (is_log ? 3 : 0.1)))
    return;
  last_shown_ = Clock::now();
  has_line_ = !is_log;
  std::string line = fmt::format("{} {:3.0f}%", phase_, 100 * progress.fraction);
  if (progress.trees > 0) line += fmt::format(", {} so far", progress.trees);
  line += fmt::format("  {:.0f} s", seconds(last_shown_ - start_));
  // The spanner's share counts scales, which differ too much in cost to tell the time.
  if (const double spent = seconds(last_shown_ - phase_start_);
      phase_ != "spanner" && spent > 2 && progress.fraction > 0.05) {
    line += fmt::format(", about {:.0f} s more in this phase", spent * (1 / progress.fraction - 1));
  }
  is_log ? fmt::print(stderr, "{}\n", line) : fmt::print(stderr, "\r\x1B[K{}", line);
}

void Console::tell(std::string_view line) {
  clear_line();
  if (!arguments_.quiet) fmt::print(stderr, "{}\n", line);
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
    fmt::print(stderr, "spancover: warning: {}\n", one_line(with_flags(message)));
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

WriteOptions Console::writing() {
  show({"writing"});
  return {arguments_.weight_scale, warner()};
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
  const std::array outputs{arguments_.output,         arguments_.trees_output,
                           arguments_.spanner_output, arguments_.graph_output,
                           arguments_.labels_output,  arguments_.tables_output,
                           arguments_.polyline_output};
  if (std::ranges::count(outputs, "-") > 0) return fmt::print(stderr, "{}", text);
  io::OutputFile out{"-"};
  out.write(text);
  out.commit();
}

Summary describe_vertex(const VertexIds& ids, Vertex vertex) {
  return ids.names().empty() ? Summary(ids.of(vertex)) : Summary(ids.text(vertex));
}

Vertex find_vertex(const VertexIds& ids, Vertex count, const std::string& text) {
  const Vertex vertex = io::vertex_named(ids, count, text);
  if (vertex == no_vertex) throw InputError{"there is no vertex " + io::quote(text)};
  return vertex;
}

Summary describe_reading(const Dataset& dataset) {
  Summary summary{{"format", dataset.format}};
  if (!dataset.columns.empty()) summary["columns"] = dataset.columns;
  if (!dataset.reference_system.empty()) summary["reference_system"] = dataset.reference_system;
  const auto* points = std::get_if<Points>(&dataset.input);
  summary["metric"] = points != nullptr ? to_string(points->metric()) : "graph";
  return summary;
}

Summary describe_spanner(const Spanner& spanner) {
  return with_backend({{"vertices", spanner.vertex_count},
                       {"edges", spanner.edges.size()},
                       {"max_degree", max_degree(spanner)},
                       {"weight", total_weight(spanner)},
                       {"lightness", lightness(spanner)},
                       {"stretch", spanner.stretch}},
                      spanner);
}

Summary describe_cover(const TreeCover& cover) {
  const auto* points = std::get_if<Points>(&cover.input());
  const char* other = std::holds_alternative<Graph>(cover.input()) ? "graph" : "custom";
  return with_backend({{"metric", points != nullptr ? to_string(points->metric()) : other},
                       {"vertices", cover.vertex_count()},
                       {"trees", cover.size()},
                       {"max_degree", cover.max_degree()},
                       {"lightness", cover.lightness()},
                       {"collective_lightness", cover.collective_lightness()},
                       {"stretch", cover.stretch()},
                       {"spanner_edges", cover.spanner().edges.size()},
                       {"spanner_stretch", cover.spanner().stretch}},
                      cover.spanner());
}

void require_output(const Arguments& arguments, const std::string& output) {
  std::error_code ignored;
  const auto is_output = [&](const std::filesystem::path& input) {
    return std::filesystem::equivalent(input, output, ignored);
  };
  if (is_output(arguments.input) || std::ranges::any_of(arguments.tiles, is_output)) {
    throw InputError{
        fmt::format("{}: the output would replace the input; choose another name", output)};
  }
  io::require_writable(output);
}

}  // namespace spancover::cli
