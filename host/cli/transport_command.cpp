#include <spancover/transport.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/files/file.hpp"
#include "io/uses/cloud_files.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {

int run_transport(const Arguments& arguments) {
  Console console{arguments};
  if (!arguments.output.empty()) {
    for (const std::string& input :
         {arguments.input, arguments.second_input, arguments.masses_a, arguments.masses_b}) {
      Arguments reader = arguments;
      reader.input = input;
      require_output(reader, arguments.output);
    }
    io::require_table_format(arguments.output);
  }
  const auto clouds = io::read_clouds(
      {arguments.input, arguments.masses_a, arguments.mass_column, "mass_column"},
      {arguments.second_input, arguments.masses_b, arguments.mass_column, "mass_column"},
      console.reading());
  const Cloud& a = clouds[0];
  const Cloud& b = clouds[1];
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
