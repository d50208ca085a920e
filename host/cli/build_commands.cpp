// spanner, cover and generate.
#include <spancover/generate.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "core/options.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {
namespace {

Dataset read_input(const Arguments& arguments, Console& console) {
  require_stretch(arguments.options.stretch);
  require_output(arguments, arguments.output);
  return read_tiles(arguments.tiles, console.reading());
}

}  // namespace

int run_spanner(const Arguments& arguments) {
  Console console{arguments};
  io::require_edge_name(arguments.output, arguments.weight_scale);
  const Dataset dataset = read_input(arguments, console);
  const Points* points = places_of(dataset.input);
  io::require_edge_format(arguments.output, points);
  if (arguments.options.seed != 0)
    console.reading().warn("`seed` has no effect: a spanner takes no random choices");
  const Spanner spanner = io::naming(arguments.input, [&] {
    return arguments.exact ? build_greedy_spanner(dataset.input, console.options())
                           : build_spanner(dataset.input, console.options());
  });
  const WriteOptions writing = console.writing();
  Summary summary = describe_reading(dataset);
  summary.update(describe_spanner(spanner));
  if (arguments.profile) {
    const Profile& profile = spanner.profile;
    summary["profile"] = {{"launches", profile.launches},
                          {"waits", profile.waits},
                          {"work", profile.work},
                          {"critical_path", profile.critical_path},
                          {"longest_task", profile.longest_task}};
  }
  write_edges(spanner, arguments.output, points, writing);
  console.finish(summary);
  return 0;
}

int run_cover(const Arguments& arguments) {
  Console console{arguments};
  const Dataset dataset = read_input(arguments, console);
  const auto [cover, profile] = io::naming(arguments.input, [&] {
    return arguments.profile
               ? profile_tree_cover(dataset.input, console.options())
               : ProfiledCover{build_tree_cover(dataset.input, console.options()), {}};
  });
  console.show({"writing"});
  save(cover, arguments.output);
  Summary summary = describe_reading(dataset);
  summary.update(describe_cover(cover));
  if (arguments.profile)
    summary["host_profile"] = {{"work", profile.work}, {"critical_path", profile.critical_path}};
  console.finish(summary);
  return 0;
}

int run_generate(const Arguments& arguments) {
  Console console{arguments};
  require_output(arguments, arguments.output);
  io::require_point_name(arguments.output);
  const Points points =
      generate_points(arguments.kind, arguments.count,
                      {.dimension = arguments.dimension, .seed = arguments.options.seed});
  write_points(points, arguments.output);
  console.finish(
      {{"kind", arguments.kind}, {"vertices", points.size()}, {"dimension", points.dimension()}});
  return 0;
}

}  // namespace spancover::cli
