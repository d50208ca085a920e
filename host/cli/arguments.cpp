#include "cli/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <spancover/error.hpp>
#include <spancover/version.hpp>

#include "cli/commands.hpp"
#include "cli/spelling.hpp"

namespace spancover::cli {
namespace {

using CLI::App;

const CLI::Validator& at_least_zero() {
  static const CLI::Validator check{
      [](const std::string& text) { return text.starts_with('-') ? "must not be negative" : ""; },
      ""};
  return check;
}

template <class T, class Parse>
CLI::Option* add_choice(App& app, const std::string& name, T& target, Parse parse,
                        const std::string& help) {
  return app.add_option_function<std::string>(
      name, [&target, parse](const std::string& text) { target = parse(text); }, help);
}

class Parser {
 public:
  explicit Parser(Arguments& arguments) : a_{arguments} {
    app_.set_version_flag("--version", fmt::format("spancover {}", version));
    app_.footer(
        "Example:\n  spancover cover scan.ply --stretch 1.25 -o scan.spc\n\n"
        "Exit status: 0 done, 1 a check found a fault, 2 bad arguments or input,\n"
        "3 out of a resource or device failure.");
    app_.require_subcommand(0, 1);
    add_builders();
    add_transport();
    add_family();
    add_inspectors();
    add_queries();
    add_searches();
    add_writers();
  }

  void parse(int count, const char* const* words) {
    try {
      // CLI11 knows -0.1 for a number, but takes -.1 for an option. It wants the words reversed.
      std::vector<std::string> reversed;
      for (int i = count - 1; i > 0; --i) {
        std::string& word = reversed.emplace_back(words[i]);
        if (word.size() > 2 && word.starts_with("-.") && word[2] >= '0' && word[2] <= '9')
          word.insert(1, "0");
      }
      app_.parse(reversed);
      if (a_.command == nullptr) throw InputError{"no command was given; see 'spancover --help'"};
    } catch (const CLI::Success& request) {
      a_.command = nullptr;
      app_.exit(request);
    } catch (const CLI::ParseError& error) {
      throw InputError{explain(error)};
    }
  }

 private:
  App& add_command(const std::string& name, int (*run)(const Arguments&), const std::string& help,
                   const std::string& example) {
    App& app = *app_.add_subcommand(name, help);
    app.footer(fmt::format("Example:\n  spancover {} {}", name, example));
    app.callback([this, run] { a_.command = run; });
    app.add_option("--threads", a_.options.threads, "Threads to use (default: all cores)")
        ->check(at_least_zero());
    app.add_flag("--json", a_.json, "Print the summary as one JSON object");
    app.add_flag("-q,--quiet", a_.quiet, "No progress or summary");
    add_choice(
        app, "--progress", a_.logs_progress,
        [](const std::string& kind) { return kind == "lines"; },
        "auto: on a terminal only; or lines: a plain line every few seconds, for a log")
        ->check(CLI::IsMember({"auto", "lines"}).description(""));
    return app;
  }

  void add_reading(App& app) {
    app.add_option("--format", a_.reading.format,
                   fmt::format("One of {} (default: detected)", fmt::join(input_formats(), ", ")));
    add_choice(app, "--metric", a_.reading.metric, parse_metric,
               "euclidean, manhattan, chebyshev, great-circle, matrix or geodesic");
    app.add_option("--neighbours", a_.reading.neighbours,
                   fmt::format("For geodesic without faces (default: {})", default_neighbours))
        ->check(CLI::Range(1, 255));
    app.add_flag("--join-parts", a_.reading.join_parts,
                 "For geodesic without faces: link the parts by the shortest edges");
    app.add_option("--stride", a_.reading.stride,
                   "Floats for each point of a .bin (default: detected)");
    app.add_option_function<std::string>(
        "--coordinates", [this](const std::string& path) { a_.reading.coordinates = path; },
        "For a graph: a file of rows 'id x y', for snapping and drawing");
    app.add_flag("--transpose", a_.reading.transpose, "Each column is a point");
    app.add_option_function<std::vector<std::string>>(
           "--where",
           [this](const std::vector<std::string>& filters) {
             for (const std::string& filter : filters)
               a_.reading.where.push_back(parse_row_filter(filter));
           },
           "Take only the rows with one of these values, as in classification=2,6")
        ->allow_extra_args(false);
    app.add_option_function<std::vector<std::string>>(
           "--no-data",
           [this](const std::vector<std::string>& values) {
             for (const std::string& value : values) add_no_data(a_.reading, value);
           },
           "Leave out the rows with this coordinate; 'origin' for those that are all 0")
        ->allow_extra_args(false);
    add_table_reading(app);
  }

  void add_table_reading(App& app) {
    app.add_option("--columns", a_.reading.columns, "Names, or positions from 0, as in x,y,z")
        ->delimiter(',')
        ->allow_extra_args(false);
    add_choice(app, "--decimal", a_.reading.decimal, parse_decimal_mark,
               "point or comma (default: detected)");
    app.add_option_function<bool>(
        "--header", [this](bool value) { a_.reading.header = value; },
        "yes if a first row of numbers is no data, or no (default: detected)");
  }

  void add_stretch(App& app) {
    const auto setter = [this](double base) {
      return [this, base](double value) {
        a_.options.stretch = base + value;
        a_.has_stretch = true;
      };
    };
    CLI::Option* stretch = app.add_option_function<double>(
        "--stretch", setter(0), "The promise for every pair, above 1 (default: 1.25)");
    app.add_option_function<double>("--epsilon", setter(1), "The stretch less 1")
        ->excludes(stretch);
    add_seed(app);
  }

  void add_seed(App& app) {
    app.add_option("--seed", a_.options.seed, "For random choices (default: 0)")
        ->check(at_least_zero());
  }

  void add_backend(App& app) {
    add_choice(app, "--backend", a_.options.backend, parse_backend,
               "auto, cuda or cpu (default: auto)");
  }

  void add_tiles(App& app, const std::string& name, const std::string& help) {
    app.add_option_function<std::vector<std::string>>(
           name,
           [this](const std::vector<std::string>& paths) {
             a_.tiles.assign(paths.begin(), paths.end());
             a_.input = paths.at(0);
           },
           help + ". Several files are tiles of one cloud")
        ->required();
  }

  void add_building(App& app, const std::string& output_help) {
    add_tiles(app, "INPUT", "Points, a graph or a table of distances; - is standard input");
    app.add_option("-o,--output", a_.output, output_help)->required();
    add_stretch(app);
    add_reading(app);
    add_backend(app);
    add_choice(app, "--effort", a_.options.effort, parse_effort,
               "low, normal or high: more time gives less weight or fewer trees");
    app.add_option("--memory", a_.options.memory, "Scratch for searches, as in 512M or 2G")
        ->transform(CLI::AsSizeValue{false}.description(""))
        ->check(at_least_zero())
        ->type_name("SIZE");
    app.add_option("--max-edges", a_.options.max_edges,
                   "Stop beyond this (default: 128 a point, at least 5000000)")
        ->check(at_least_zero());
  }

  void add_weight_scale(App& app) {
    app.add_option("--weight-scale", a_.weight_scale,
                   "For .gr: multiply the weights, and round them")
        ->check(at_least_zero());
  }

  void add_builders() {
    App& spanner = add_command("spanner", run_spanner, "Build a light, sparse spanner",
                               "scan.ply --stretch 1.1 -o edges.npy");
    add_building(spanner, "Edges: .npy, .txt, .csv, .mtx, .gr, .ply, .obj or .vtk");
    spanner.get_option("--seed")->description("Has no effect: a spanner takes no random choices");
    add_weight_scale(spanner);
    spanner.add_flag("--exact", a_.exact, "The exact greedy spanner, in quadratic time");
    spanner.add_flag("--profile", a_.profile, "Estimate what the run asks of a GPU");

    App& cover = add_command("cover", run_cover, "Build a certified tree cover",
                             "scan.ply --stretch 1.25 -o scan.spc");
    add_building(cover, "The cover: .spc");
    add_choice(cover, "--method", a_.options.method, parse_method,
               "auto, or hierarchy for the paper's trees");
    cover.add_flag("--profile", a_.profile, "Time the host's work and critical path, on one core");
    cover.add_option("--max-trees", a_.options.max_trees, "Stop beyond this")
        ->capture_default_str()
        ->check(at_least_zero());
    cover
        .add_option("--max-demands", a_.options.max_demands,
                    "Stop beyond this many open at once; each takes 16 bytes")
        ->capture_default_str()
        ->check(at_least_zero());
  }

  void add_transport() {
    App& app = add_command("transport", run_transport,
                           "Bound the earth mover's distance between two clouds",
                           "before.ply after.ply -o plan.csv");
    app.add_option("A", a_.input, "The points that the mass leaves")->required();
    app.add_option("B", a_.second_input, "The points that it reaches")->required();
    app.add_option("-o,--output", a_.output, "The plan: .npy, .txt or .csv");
    app.add_option("--masses-a", a_.masses_a,
                   "A file with a mass for each row of A (default: equal)");
    app.add_option("--masses-b", a_.masses_b, "The same for B");
    app.add_option("--mass-column", a_.mass_column,
                   "The masses' column in those files, or else in A and B");
    add_stretch(app);
    app.get_option("--stretch")
        ->description("The most that upper may be over lower (default: 1.1)");
    app.get_option("--seed")->description("For the samples of the points (default: 0)");
    add_reading(app);
    app.get_option("--metric")->description("euclidean, manhattan, chebyshev or great-circle");
    app.get_option("--columns")
        ->description("The coordinates in both files: names, or positions from 0");
    app.get_option("--neighbours")->group("");
    app.get_option("--join-parts")->group("");
    add_backend(app);
  }

  void add_family() {
    App& app =
        add_command("family", run_family, "Choose a tree of the paper's family from two labels",
                    "points.npy 3 7 --stretch 1.25");
    app.add_option("INPUT", a_.input, "Up to a few thousand points or vertices")->required();
    app.add_option("ENDS", a_.ends, "U and V: two ids")->required()->expected(2);
    app.add_option("-o,--output", a_.output, "The chosen tree, in any edge format");
    add_stretch(app);
    add_reading(app);
  }

  void add_inspectors() {
    App& info = add_command("info", run_info, "Describe an input or a cover", "scan.ply --json");
    add_tiles(info, "FILE", "An input or a cover");
    add_reading(info);

    App& verify = add_command("verify", run_verify, "Measure a result without trusting its builder",
                              "scan.spc\n  spancover verify scan.ply edges.npy --stretch 1.1");
    verify.add_option("FILE", a_.input, "A cover, or the input of a spanner")->required();
    verify.add_option("EDGES", a_.edges, "That spanner");
    verify.add_flag("--every-pair", a_.every_pair, "Try every pair also beyond 6000 vertices");
    add_stretch(verify);
    add_reading(verify);

    add_command("selftest", run_selftest, "Compare and time the GPU and the CPU", "--quick")
        .add_flag("--quick", a_.quick, "Only a few hundred points");
  }

  void add_pairs(App& app) {
    app.add_option("COVER", a_.input, "A .spc file")->required();
    CLI::Option* ends =
        app.add_option("ENDS", a_.ends, "U and V: two ids, or two places such as 0.1,0.7");
    app.add_option("--pairs", a_.pairs, "A table with two ids in each row; - is standard input")
        ->excludes(ends);
    app.add_flag("--snap", a_.snap, "The ends are coordinates; take the nearest points");
    add_table_reading(app);
  }

  void add_routing(App& app) {
    app.add_option("--slack", a_.slack,
                   "Routes may be this share longer, for smaller tables (default: 0)");
    add_choice(
        app, "--scheme", a_.has_short_labels,
        [](const std::string& name) { return name == "short"; },
        "long, or short: the source's table chooses the tree (default: long)")
        ->check(CLI::IsMember({"long", "short"}).description(""));
  }

  void add_queries() {
    App& query =
        add_command("query", run_query, "Print 'u v distance' for pairs", "scan.spc 3 7 --path");
    add_pairs(query);
    query.add_flag("--path", a_.with_path, "Add the vertices from u to v");
    query.add_option("--polyline", a_.polyline_output,
                     "Write the path of U and V as a line: .obj, .ply, .csv or .npy");
    query.add_flag("--show-tree", a_.with_tree, "Add the best tree's number after the distance");

    CLI::Option* from = query
                            .add_option("--from", a_.sources,
                                        "A file of ids or places: the rows of a table of distances")
                            ->excludes("ENDS", "--pairs", "--polyline", "--path", "--show-tree");
    from->needs(query.add_option("--to", a_.targets, "The same for its columns")->needs(from));
    query.add_option("-o,--output", a_.output, "That table: .csv, .txt or .npy")->needs(from);

    App& route = add_command("route", run_route,
                             "Forward packets, and print 'u v length' and the vertices visited",
                             "scan.spc 3 7 --slack 0.1");
    add_pairs(route);
    add_routing(route);
  }

  App& add_search(const std::string& name, int (*run)(const Arguments&), const std::string& help,
                  const std::string& example) {
    App& app = add_command(name, run, help, example);
    app.add_option("INPUT", a_.input,
                   "A graph, a mesh or cloud with --metric geodesic, or a cover of one")
        ->required();
    app.add_option("-o,--output", a_.output, "Rows: .csv, .txt or .npy (default: standard output)");
    add_reading(app);
    return app;
  }

  void add_searches() {
    App& nearest = add_search("nearest", run_nearest,
                              "Print 'vertex source distance' for the nearest of some sources",
                              "roads.gr --sources depots.txt -o nearest.csv");
    nearest.get_option("--output")
        ->description("Rows: .csv, .txt or .npy; coloured cells: .ply or .svg");
    App& within =
        add_search("within", run_within, "Print 'source vertex distance' for all within a radius",
                   "mesh.obj --metric geodesic --sources seeds.txt --radius 0.1");
    within.add_option("--radius", a_.radius, "In the graph's units")->required();
    for (App* app : {&nearest, &within})
      app->add_option("--sources", a_.sources, "A file of ids or places")->required();
    App& distances = add_search("distances", run_distances, "Write a table of exact distances",
                                "roads.gr --from depots.txt --to shops.txt -o table.csv");
    distances.add_option("--from", a_.sources,
                         "A file of ids or places: the rows (default: all vertices)");
    distances.add_option("--to", a_.targets, "The same for the columns");
    distances.add_flag("--float32", a_.has_floats, "In single precision, for half the size");
    App& sample =
        add_search("sample", run_sample, "Print vertices, each the farthest from those before it",
                   "mesh.obj 500 --metric geodesic");
    sample.get_option("INPUT")->description("Points in any metric, a graph, or a cover");
    sample.get_option("--output")
        ->description("Vertices: .csv, .txt or .npy; their points: .ply, .obj or .xyz");
    sample.add_option("N", a_.count, "How many")->required();
    sample.add_option("--start", a_.start, "The first one's id (default: the first vertex)");
  }

  void add_writers() {
    App& out = add_command("export", run_export, "Write a cover's trees, spanner, labels or tables",
                           "scan.spc --trees parents.npy --spanner edges.csv");
    out.add_option("COVER", a_.input, "A .spc file")->required();
    CLI::Option* trees =
        out.add_option("--trees", a_.trees_output, "Parents as .npy; one tree in any edge format");
    out.add_option("--tree", a_.tree, "Only this tree, from 0")->needs(trees);
    out.add_option("--spanner", a_.spanner_output,
                   "Edges: .npy, .txt, .csv, .mtx, .gr, .ply, .obj or .vtk");
    out.add_option("--graph", a_.graph_output,
                   "The graph that a geodesic cover keeps its stretch against");
    add_weight_scale(out);
    out.add_option("--labels", a_.labels_output,
                   "Routing labels, as lines of an id and hexadecimal bytes");
    out.add_option("--tables", a_.tables_output, "Routing tables, in the same form");
    add_routing(out);

    App& draw = add_command("draw", run_draw, "Draw a cover", "scan.spc -o scan.html");
    draw.add_option("FILE", a_.input, "A cover, or an input to build one from")->required();
    draw.add_option("-o,--output", a_.output, ".svg, or .html for an interactive page")->required();
    draw.add_option("--tree", a_.tree, "The tree to show (default: the spanner in an SVG)");
    add_stretch(draw);
    add_reading(draw);

    App& generate = add_command("generate", run_generate, "Make test points",
                                "uniform 10000 --dim 3 -o points.npy");
    generate.add_option("KIND", a_.kind, "uniform, clusters, sphere, grid or spiral")->required();
    generate.add_option("N", a_.count, "How many")->required();
    generate.add_option("-o,--output", a_.output, ".npy, .txt, .xyz, .csv, .ply or .obj")
        ->required();
    generate.add_option("--dim", a_.dimension, "Coordinates (default: 3 for a sphere, else 2)")
        ->check(CLI::Range(1, 65536));
    add_seed(generate);
  }

  /// A mistyped word is the likeliest cause of whatever else went wrong, so it comes first.
  [[nodiscard]] std::string explain(const CLI::ParseError& error) const {
    const std::vector<App*> used = app_.get_subcommands();
    const App& app = used.empty() ? app_ : *used[0];
    const std::string help =
        fmt::format("see 'spancover{} --help'", used.empty() ? "" : " " + app.get_name());
    const std::vector<std::string> unknown = app_.remaining(true);
    if (unknown.empty()) return fmt::format("{}; {}", error.what(), help);

    std::vector<std::string> known;
    for (const App* command : app.get_subcommands({})) known.push_back(command->get_name());
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    const auto option = std::ranges::find_if(
        unknown, [](const std::string& word) { return word.starts_with("--"); });
    const std::string& word = option != unknown.end() ? *option : unknown[0];
    const auto meant = closest_word(word.substr(0, word.find('=')), known);
    return fmt::format("unexpected '{}'; {}{}", word,
                       meant ? fmt::format("did you mean '{}'? Or ", *meant) : "", help);
  }

  Arguments& a_;
  App app_{"Light spanners and tree covers of point sets and graphs.", "spancover"};
};

}  // namespace

Arguments parse_arguments(int count, const char* const* words) {
  Arguments arguments;
  Parser{arguments}.parse(count, words);
  return arguments;
}

}  // namespace spancover::cli
