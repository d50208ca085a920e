#include <spancover/transport.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {
namespace {

/// The masses come from a file of their own, or from a column of the points' file.
Cloud read_cloud(const std::string& path, const std::string& masses_path,
                 const Arguments& arguments, Console& console) {
  Cloud cloud{read_points(path, console.reading())};
  if (masses_path.empty() && arguments.mass_column.empty()) return cloud;
  ReadOptions options{.metric = Metric::euclidean,
                      .decimal = arguments.reading.decimal,
                      .warn = console.reading().warn};
  if (!arguments.mass_column.empty()) options.columns = {arguments.mass_column};
  const std::string& source = masses_path.empty() ? path : masses_path;
  const Points masses = read_points(source, options);
  if (masses.dimension() != 1)
    throw InputError{source + ": masses are one column; choose it with --mass-column"};
  cloud.masses.assign(masses.coordinates().begin(), masses.coordinates().end());
  return cloud;
}

}  // namespace

int run_transport(const Arguments& arguments) {
  Console console{arguments};
  if (!arguments.output.empty()) {
    for (const std::string& input :
         {arguments.input, arguments.second_input, arguments.masses_a, arguments.masses_b}) {
      Arguments reader = arguments;
      reader.input = input;
      require_output(reader, arguments.output);
    }
    io::require_plan_format(arguments.output);
  }
  const Cloud a = read_cloud(arguments.input, arguments.masses_a, arguments, console);
  const Cloud b = read_cloud(arguments.second_input, arguments.masses_b, arguments, console);
  Options options = console.options();
  if (!arguments.has_stretch) options.stretch = default_transport_stretch;
  const Transport transport = io::naming(arguments.input + " and " + arguments.second_input,
                                         [&] { return solve_transport(a, b, options); });
  if (!arguments.output.empty()) write_plan(transport, a.points, b.points, arguments.output);
  console.finish({{"points_a", a.points.size()},
                  {"points_b", b.points.size()},
                  {"total_mass_a", transport.total_a},
                  {"total_mass_b", transport.total_b},
                  {"masses", "normalised to a total of 1 in each cloud"},
                  {"stretch", options.stretch},
                  {"lower", transport.lower},
                  {"upper", transport.upper},
                  {"plan_entries", transport.plan.size()}});
  return 0;
}

}  // namespace spancover::cli
