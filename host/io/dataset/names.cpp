#include "io/dataset/names.hpp"

#include <algorithm>
#include <array>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/text/text.hpp"

namespace spancover::io {
namespace {

constexpr std::string_view latitude_words = " lat latitude lati ";
constexpr std::string_view longitude_words = " lon lng long longitude longi ";
constexpr std::string_view weight_words =
    " weight w length distance dist cost len km miles metres meters ";

std::string_view without_unit(std::string_view name) {
  return name.substr(0, name.find_first_of("([", 1));
}

Names words_of(std::string_view name) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  Names words;
  char last = ' ';
  for (const char c : without_unit(name)) {
    const bool is_letter = is_small(lower_letter(c));
    const bool goes_on = is_letter
                             ? is_small(lower_letter(last)) && (is_small(c) || !is_small(last))
                             : is_digit(last);
    if (is_letter || is_digit(c)) {
      if (!goes_on) words.emplace_back();
      words.back() += lower_letter(c);
    }
    last = c;
  }
  return words;
}

/// What is left of a name without its word from the list; nothing if it has none. A long word
/// also counts at the start or the end of another, as in "pickuplatitude".
std::optional<std::string> stem_of(std::string_view name, std::string_view list) {
  Names words = words_of(name);
  for (std::string& word : words) {
    std::string_view rest = word;
    for (const std::string_view part : {"latitude", "longitude"}) {
      if (!is_among(part, list)) continue;
      if (rest.starts_with(part)) rest.remove_prefix(part.size());
      if (rest.ends_with(part)) rest.remove_suffix(part.size());
    }
    if (is_among(word, list)) rest = {};
    if (rest.size() == word.size()) continue;
    word = std::string{rest};
    std::string stem;
    for (const std::string& each : words) stem += each;
    return stem;
  }
  return std::nullopt;
}

/// Groups of columns whose names differ only in one word, from each list in turn. The third list
/// may go unmatched.
std::vector<std::vector<int>> families(const Names& names, const std::vector<int>& among,
                                       std::initializer_list<std::string_view> lists) {
  constexpr std::size_t most = 256;  // Beyond this many, columns are features and not fields.
  std::vector<std::vector<int>> found;
  for (const int first : among.size() <= most ? among : std::vector<int>{}) {
    const auto stem = stem_of(names[first], *lists.begin());
    std::vector<int> family{first};
    for (const auto* list = lists.begin() + 1; stem && list != lists.end(); ++list) {
      const auto next = std::ranges::find_if(among, [&](int column) {
        return column != first && stem_of(names[column], *list) == stem;
      });
      if (next == among.end()) break;
      family.push_back(*next);
    }
    if (family.size() > 1) found.push_back(family);
  }
  return found;
}

std::vector<int> all_found(std::vector<int> columns) {
  return std::ranges::min(columns) >= 0 ? columns : std::vector<int>{};
}

std::vector<int> usual_geographic(const Names& names) {
  return all_found(
      {find_column(names,
                   " lat latitude latdeg latitudedeg latdd decimallatitude stoplat gpslatitude "),
       find_column(names,
                   " lon lng long longitude londeg longitudedeg londd decimallongitude stoplon "
                   "gpslongitude ")});
}

std::vector<int> usual_cartesian(const Names& names) {
  std::vector<int> columns{
      find_column(names, " x xcoord xcoordinate coordx posx xpos pointx xm points0 easting east "),
      find_column(names,
                  " y ycoord ycoordinate coordy posy ypos pointy ym points1 northing north "),
      find_column(names,
                  " z zcoord zcoordinate coordz posz zpos pointz zm points2 elevation elev height "
                  "altitude ")};
  if (columns[2] < 0) columns.pop_back();
  return all_found(columns);
}

void warn_of_third_axis(const Names& names, const std::vector<int>& numeric,
                        const std::vector<int>& axes, const ReadOptions& options) {
  const bool is_survey = has_word(names[axes[0]], " easting east ");
  for (const int column : numeric) {
    const bool follows =
        is_survey && column == std::ranges::max(axes) + 1 && !is_id_name(names[column]);
    if (std::ranges::count(axes, column) > 0 || !(follows || is_height_name(names[column])))
      continue;
    return warn(options.warn,
                fmt::format("column {} could be a third coordinate, and is left out; see `columns`",
                            quote(names[column])));
  }
}

bool is_reverse_name(std::string_view name) { return has_word(name, " reverse rev rcost "); }

void warn_of_rival_weight(const Names& names, int taken, const std::vector<int>& others,
                          const ReadOptions& options) {
  for (const int column : others) {
    const std::string& name = names[column];
    const bool is_rival = has_word(name, weight_words) || has_word(name, " travel duration ");
    if (column == taken || !is_rival || is_reverse_name(name)) continue;
    return warn(
        options.warn,
        fmt::format("column {} is taken for the weight, though {} could be it too; see `columns`",
                    quote(names[taken]), quote(name)));
  }
}

}  // namespace

bool is_among(std::string_view word, std::string_view list) {
  return list.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

std::string plain_name(std::string_view name) {
  std::string plain = lower(without_unit(name));
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && !is_digit(c); });
  return plain;
}

bool has_word(std::string_view name, std::string_view list) {
  return std::ranges::any_of(words_of(name),
                             [&](const std::string& word) { return is_among(word, list); });
}

int find_column(const Names& names, std::string_view list) {
  int best = -1;
  std::size_t earliest = std::string_view::npos;
  for (int column = 0; column < count_of(names); ++column) {
    const std::size_t place = list.find(fmt::format(" {} ", plain_name(names[column])));
    if (place >= earliest) continue;
    earliest = place;
    best = column;
  }
  return best;
}

bool is_id_name(std::string_view name) {
  const std::string plain = plain_name(name);
  return plain.empty() ||
         has_word(name, " id ids index idx no nr key fid osmid uid gid oid unnamed ") ||
         is_among(plain, " node vertex point pointid nodeid edgeid objectid rowid row number ");
}

bool is_telling_name(std::string_view name) {
  return is_among(
      plain_name(name),
      " x y lat latitude lon longitude easting northing u v source target src dst fromnodeid ");
}

int vertex_name_rank(std::string_view name) {
  if (is_among(plain_name(name), " vertex vertexid node nodeid osmid ")) return 4;
  if (has_word(name, " vertex node source osmid ") && !has_word(name, " x y z lat lon count "))
    return 3;
  return plain_name(name) == "id" ? 2 : has_word(name, " id name ") ? 1 : 0;
}

bool is_height_name(std::string_view name) {
  return has_word(
      name,
      " z depth depths elev elevation alt altitude height h ht hgt level rl tvd bathymetry topo ");
}

std::optional<Axes> axes_of_places(const Names& names, const std::vector<int>& numeric,
                                   bool on_earth, const ReadOptions& options) {
  const bool has_degrees = !geographic_columns(names, numeric).empty();
  return named_axes(names, numeric,
                    {.metric = on_earth && has_degrees ? Metric::great_circle : Metric::euclidean,
                     .warn = options.warn});
}

std::vector<int> geographic_columns(const Names& names, const std::vector<int>& among) {
  std::vector<int> usual = usual_geographic(names);
  const auto is_there = [&](int column) { return std::ranges::count(among, column) > 0; };
  if (!usual.empty() && std::ranges::all_of(usual, is_there)) return usual;
  const auto found = families(names, among, {latitude_words, longitude_words});
  return found.empty() ? std::vector<int>{} : found[0];
}

std::optional<Axes> named_axes(const Names& names, const std::vector<int>& numeric,
                               const ReadOptions& options) {
  const std::vector<int> geographic = usual_geographic(names);
  const std::vector<int> cartesian = usual_cartesian(names);
  if (!geographic.empty() && !cartesian.empty() && !options.metric) {
    throw InputError{
        "header: it has both x and y, and latitude and longitude; choose with `columns`"};
  }
  // The usual names come first, and then those that only hold a usual word.
  std::vector<Axes> claims;
  if (!geographic.empty()) claims.push_back({geographic, true});
  if (!cartesian.empty()) claims.push_back({cartesian, false});
  const bool is_plain = !claims.empty();
  for (const auto& columns : families(names, numeric, {latitude_words, longitude_words})) {
    if (columns != geographic) claims.push_back({columns, true});
  }
  for (const auto& columns : families(names, numeric, {" x ", " y ", " z "})) {
    if (!is_plain) claims.push_back({columns, false});
  }
  if (claims.empty()) {
    if (find_column(names, " lat latitude lon lng longitude ") < 0) return std::nullopt;
    throw InputError{"header: it names only one of latitude and longitude; choose with `columns`"};
  }
  if (options.metric) {
    const bool on_earth = options.metric == Metric::great_circle;
    std::ranges::stable_partition(claims,
                                  [&](const Axes& each) { return each.on_earth == on_earth; });
    if (on_earth && !claims[0].on_earth) {
      throw InputError{
          "header: x and y do not say which is the latitude; name it first in `columns`"};
    }
  }
  const Axes& taken = claims[0];
  if (claims.size() > 1 && (!options.metric || claims[1].on_earth == taken.on_earth)) {
    warn(options.warn,
         fmt::format("{} and its like are taken for the coordinates, though {} could be one too; "
                     "see `columns`",
                     quote(names[taken.columns[0]]), quote(names[claims[1].columns[0]])));
  } else if (!taken.on_earth && taken.columns.size() == 2) {
    warn_of_third_axis(names, numeric, taken.columns, options);
  }
  return taken;
}

std::vector<int> named_ends(const Names& names) {
  std::vector<int> ends = all_found(
      {find_column(names,
                   " source src from fromnodeid fromnode fromid sourceid node1 startnode tail u "),
       find_column(
           names,
           " target dst to tonodeid tonode toid targetid node2 endnode head destination dest v ")});
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> pairs{
      {{" source src from origin orig init ", " target dst to destination dest term "},
       {" snode fnode anode startnode nodea nodeu ", " enode tnode bnode endnode nodeb nodev "},
       {" id1 vertex1 node1 ", " id2 vertex2 node2 "}}};
  for (const auto& [first, second] : pairs) {
    if (ends.empty()) ends = all_found({find_column(names, first), find_column(names, second)});
  }
  if (!ends.empty()) return ends;
  // Such as "from_node" and "to_node", but not "source_x" and "target_x".
  for (const auto& family :
       families(names, numbers_below(count_of(names)),
                {" source src from origin start ", " target dst to destination dest end "})) {
    if (has_word(names[family[0]], " node vertex id station stop ") &&
        !has_word(names[family[0]], " x y z lat lon latitude longitude name "))
      return family;
  }
  return {};
}

bool surely_names_ends(const Names& names) {
  const std::vector<int> ends = named_ends(names);
  return !ends.empty() &&
         (plain_name(names[ends[0]]) != "u" || find_column(names, " weight length cost ") >= 0);
}

int named_weight(const Names& names, const std::vector<int>& others, const ReadOptions& options) {
  const int usual = find_column(names, weight_words);
  if (usual >= 0) {
    warn_of_rival_weight(names, usual, others, options);
    return usual;
  }
  std::vector<int> likely;
  std::vector<int> possible;
  std::vector<int> unfit;
  for (const int column : others) {
    const std::string& name = names[column];
    if (is_reverse_name(name)) continue;
    if (has_word(name, weight_words)) {
      likely.push_back(column);
    } else if (has_word(name,
                        " timestamp ts date datetime year epoch type label class layer sign lanes "
                        "oneway ") ||
               plain_name(name) == "osmid") {
      unfit.push_back(column);
    } else if (!is_id_name(name)) {
      possible.push_back(column);
    }
  }
  if (likely.size() == 1) {
    warn_of_rival_weight(names, likely[0], others, options);
    return likely[0];
  }
  if (!likely.empty()) possible = likely;
  if (possible.size() > 1) {
    throw InputError{fmt::format("header: {} or {} could be the weight; choose with `columns`",
                                 quote(names[possible[0]]), quote(names[possible[1]]))};
  }
  if (!possible.empty()) {
    warn(options.warn, fmt::format("column {} is taken for the weight; see `columns`",
                                   quote(names[possible[0]])));
    return possible[0];
  }
  if (!unfit.empty()) {
    warn(
        options.warn,
        fmt::format("column {} is not taken for a weight, so each edge has weight 1; see `columns`",
                    quote(names[unfit[0]])));
  }
  return -1;
}

}  // namespace spancover::io
