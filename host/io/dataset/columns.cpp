#include "io/dataset/columns.hpp"

#include <algorithm>
#include <set>

#include "core/task.hpp"
#include "io/dataset/doubts.hpp"
#include "io/text/dialect.hpp"

namespace spancover::io {
namespace {

/// Judges the rows by one column.
class RowJudge {
 public:
  RowJudge(const RowFilter& filter, std::vector<bool>& is_left_out)
      : filter_{filter}, is_left_out_{is_left_out} {
    for (const std::string& value : filter.values)
      numbers_.push_back(parse_number(value).value_or(NAN));
  }

  void judge(std::size_t row, double number, std::string_view text = {}) {
    is_left_out_.resize(std::max(is_left_out_.size(), row + 1));
    if (std::ranges::any_of(numbers_, [&](double own) { return is_stored_as(own, number); }) ||
        (!text.empty() && std::ranges::count(filter_.values, text) > 0))
      return;
    is_left_out_[row] = true;
    if (others_.size() < most_shown && (!text.empty() || number != last_))
      others_.insert(text.empty() ? fmt::format("{}", last_ = number) : std::string{text});
  }

  void list_others(Names& found) const {
    for (const std::string& value : others_) found.push_back(quote(filter_.column + '=' + value));
  }

 private:
  static constexpr std::size_t most_shown = 20;

  const RowFilter& filter_;
  std::vector<bool>& is_left_out_;
  std::vector<double> numbers_;
  std::set<std::string> others_;
  double last_ = NAN;
};

/// Latitude and longitude make a place on the Earth, in whichever order they were picked.
Axes with_geography(const Names& names, std::vector<int> columns, const ReadOptions& options) {
  const std::vector<int> geographic = geographic_columns(names, columns);
  const bool on_earth = options.metric.value_or(Metric::great_circle) == Metric::great_circle &&
                        std::ranges::is_permutation(columns, geographic);
  if (on_earth) return {geographic, true};
  return {std::move(columns), !geographic.empty() && options.metric};
}

/// Across a country, heights change no distance by much. Across a building site they do.
void doubt_lost_height(const Columns& source, const Points& points, const ReadOptions& options) {
  const auto height = std::ranges::find_if(
      source.numeric, [&](int column) { return is_height_name(source.names[column]); });
  if (height == source.numeric.end() || !options.columns.empty()) return;
  constexpr double metres_per_degree = 111'000;
  const double width = metres_per_degree * std::max(extent_of(points.coordinates(), 0, 2),
                                                    extent_of(points.coordinates(), 1, 2));
  try {
    if (width > 1e6 || !(extent_of(source.numbers({*height}), 0, 1) > width / 20)) return;
  } catch (const InputError&) {
    return;  // A column that is not used may hold anything.
  }
  warn(options.warn,
       fmt::format("column {} is left out, though the heights differ much beside the distances; "
                   "project the points to keep it, or confirm with `columns`",
                   quote(source.names[*height])));
}

}  // namespace

Columns columns_of(std::vector<double> rows, Names names) {
  const int width = count_of(names);
  auto all = std::make_shared<std::vector<double>>(std::move(rows));
  return {std::move(names), [all, width](const std::vector<int>& wanted) {
            if (wanted == numbers_below(width)) return std::move(*all);
            std::vector<double> chosen;
            for (std::size_t row = 0; row < all->size(); row += width) {
              for (const int column : wanted) chosen.push_back((*all)[row + column]);
            }
            return chosen;
          }};
}

std::optional<Axes> choose_axes(const Columns& source, const ReadOptions& options) {
  if (!options.columns.empty())
    return with_geography(source.names, pick_columns(options, source.names, {}), options);
  if (auto axes = named_axes(source.names, source.numeric, options))
    return with_geography(source.names, std::move(axes->columns), options);
  if (options.format.empty() && surely_names_ends(source.names))
    throw InputError{"header: this is an edge list, where points are expected; see `columns`"};
  return std::nullopt;
}

std::vector<int> without_ids(const Columns& source) {
  std::vector<int> columns = source.numeric;
  std::erase_if(columns, [&](int column) {
    const std::string& name = source.names[column];
    if (!is_id_name(name) || source.numeric.size() == 1) return false;
    // A name such as "refractive index" is an id only over whole numbers.
    return is_among(plain_name(name), " id index idx no nr node fid pointid unnamed0  ") ||
           (source.is_text ? is_plain_integer(source.texts(column).at(0))
                           : std::ranges::all_of(source.numbers({column}), is_exact_integer));
  });
  return columns.empty() ? source.numeric : columns;
}

Dataset points_at(const Columns& source, const Axes& axes, const ReadOptions& options,
                  VertexIds ids) {
  std::vector<RowFilter> filters = options.where;
  std::vector<int> tested;
  tested.reserve(filters.size());
  for (const RowFilter& filter : filters)
    tested.push_back(pick_column(filter.column, source.names, "where"));
  const int withheld = find_column(source.names, " withheld ");
  const auto is_numeric = [&](int column) {
    return std::ranges::count(source.numeric, column) > 0;
  };
  const bool withholds =
      source.may_withhold && is_numeric(withheld) && std::ranges::count(tested, withheld) == 0;
  if (withholds) {
    filters.push_back({"withheld", {"0"}});
    tested.push_back(withheld);
  }
  const std::size_t width = axes.columns.size();
  const auto is_text = [&](int column) {
    return source.texts && (source.is_text || !is_numeric(column));
  };
  std::vector<int> wanted = axes.columns;
  std::ranges::remove_copy_if(tested, std::back_inserter(wanted), is_text);
  const std::size_t stride = wanted.size();
  std::vector<double> rows = source.numbers(wanted);
  const std::size_t count = rows.size() / stride;

  std::vector<bool> is_left_out;
  Names others;
  for (std::size_t i = 0, place = width; i < filters.size();
       place += is_text(tested[i++]) ? 0 : 1) {
    const auto before = std::ranges::count(is_left_out, true);
    RowJudge judge{filters[i], is_left_out};
    const Names texts = is_text(tested[i]) ? source.texts(tested[i]) : Names{};
    for (std::size_t row = 0; row < count; ++row) {
      texts.empty() ? judge.judge(row, rows[row * stride + place])
                    : judge.judge(row, parse_either(texts[row]).value_or(NAN), texts[row]);
    }
    judge.list_others(others);
    if (const auto more = std::ranges::count(is_left_out, true) - before;
        i == options.where.size() && more > 0) {
      warn(options.warn, fmt::format("{} of {} points are flagged as withheld, and get no edges; "
                                     "`where=withheld=0,1` keeps them",
                                     more, count));
    }
  }
  for (std::size_t i = 0; stride > width && i < count * width; ++i)
    rows[i] = rows[i / width * stride + i % width];
  rows.resize(count * width);

  Dataset dataset = make_points(std::move(rows), names_at(source.names, axes.columns), options,
                                axes.on_earth ? Metric::great_circle : Metric::euclidean,
                                std::move(ids), is_left_out);
  dataset.numeric_columns = names_at(source.names, source.numeric);
  dataset.values_left_out = std::move(others);
  const auto& points = std::get<Points>(dataset.input);
  if (axes.on_earth && points.metric() == Metric::great_circle)
    doubt_lost_height(source, points, options);
  return dataset;
}

Dataset read_scan(const Columns& source, const ReadOptions& options) {
  Dataset dataset = points_at(source, {pick_axes(options, source.names)}, options);
  doubt_scan(dataset, options);
  return dataset;
}

Dataset read_records(const Columns& source, const ReadOptions& options) {
  if (source.numeric.empty()) throw InputError{"header: no column holds numbers"};
  const std::optional<Axes> axes = choose_axes(source, options);
  Dataset dataset = points_at(source, axes ? *axes : Axes{without_ids(source)}, options);
  if (!axes) doubt_points(dataset, options, true);
  doubt_scan(dataset, options);
  return dataset;
}

Dataset select_points(std::vector<double> rows, const Names& names, const ReadOptions& options,
                      Metric usual, VertexIds ids) {
  ReadOptions measured = options;
  measured.metric = options.metric.value_or(usual);
  const Axes axes{pick_columns(options, names, numbers_below(count_of(names))),
                  usual == Metric::great_circle};
  return points_at(columns_of(std::move(rows), names), axes, measured, std::move(ids));
}

}  // namespace spancover::io
