#include "io/clouds/reference_system.hpp"

#include <array>
#include <map>

#include "io/dataset/names.hpp"
#include "io/files/binary.hpp"
#include "io/text/text.hpp"

namespace spancover::io {
namespace {

/// What the last node with one of these keywords has in its brackets, at a depth of at most
/// `deepest`.
std::string_view wkt_node(std::string_view text, std::string_view keywords, int deepest) {
  std::string_view found;
  std::vector<std::size_t> opened;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    is_quoted = is_quoted != (text[at] == '"');
    if (!is_quoted && text[at] == '[') opened.push_back(at);
    if (is_quoted || text[at] != ']' || opened.empty()) continue;
    const std::string_view before = text.substr(0, opened.back());
    if (std::ssize(opened) <= deepest + 1 &&
        is_among(before.substr(before.find_last_of(",[ \t\r\n") + 1), keywords))
      found = text.substr(opened.back() + 1, at - opened.back() - 1);
    opened.pop_back();
  }
  return found;
}

/// A node's second item, as in "EPSG","3857" or "foot",0.3048.
std::optional<double> wkt_number(std::string_view node) {
  node.remove_prefix(std::min(node.find(',', node.find('"', 1)), node.size()));
  node.remove_prefix(std::min(node.find_first_not_of(", \""), node.size()));
  return parse_number(node.substr(0, node.find_first_of(",\" ")));
}

std::string wkt_name(std::string_view node) {
  const auto code = wkt_number(wkt_node(node, " AUTHORITY ID ", 0));
  return code ? fmt::format("EPSG:{}", *code) : quote(node.substr(1, node.find('"', 1) - 1));
}

bool is_web_mercator(const std::string& name) {
  return is_among(name, " EPSG:3857 EPSG:3785 EPSG:900913 ");
}

}  // namespace

ReferenceSystem parse_wkt(std::string_view text) {
  const std::string_view projected = wkt_node(text, " PROJCS PROJCRS ", 3);
  const std::string_view plan =
      projected.empty() ? wkt_node(text, " GEOGCS GEOGCRS ", 3) : projected;
  if (plan.empty()) return {};
  const std::string name = plain_name(plan.substr(0, plan.find(',')));
  ReferenceSystem system{wkt_name(plan), projected.empty()};
  system.is_web_mercator = is_web_mercator(system.name) ||
                           name.find("pseudomercator") != name.npos ||
                           name.find("webmercator") != name.npos;
  const std::string_view vertical = wkt_node(text, " VERT_CS VERTCS VERTCRS ", 3);
  if (vertical.empty()) return system;
  system.name += " + " + wkt_name(vertical);
  const auto across = wkt_number(wkt_node(projected, " UNIT LENGTHUNIT ", 1));
  const auto up = wkt_number(wkt_node(vertical, " UNIT LENGTHUNIT ", 1));
  if (across && up && std::isnormal(*up / *across)) system.height_unit = std::abs(*up / *across);
  return system;
}

ReferenceSystem parse_geo_keys(std::string_view bytes) {
  enum Key : std::uint16_t {
    model = 1024,
    geographic = 2048,
    projected = 3072,
    unit = 3076,
    vertical = 4096,
    vertical_unit = 4099
  };
  constexpr int geographic_model = 2;
  constexpr int user_defined = 32767;
  std::map<int, int> keys;
  for (std::size_t at = 8; at + 8 <= bytes.size(); at += 8) {
    const auto entry = ByteReader{bytes, at}.get<std::array<std::uint16_t, 4>>();
    if (entry[1] == 0 && entry[3] != user_defined) keys[entry[0]] = entry[3];
  }
  ReferenceSystem system{.is_in_degrees = keys[model] == geographic_model};
  if (const int code = keys[system.is_in_degrees ? geographic : projected]; code != 0) {
    system.name = fmt::format("EPSG:{}", code);
    system.is_web_mercator = is_web_mercator(system.name);
    if (keys[vertical] != 0) system.name += fmt::format(" + EPSG:{}", keys[vertical]);
  }
  std::map<int, double> metres{{9001, 1}, {9002, 0.3048}, {9003, 1200.0 / 3937}};
  if (metres.contains(keys[unit]) && metres.contains(keys[vertical_unit]))
    system.height_unit = metres[keys[vertical_unit]] / metres[keys[unit]];
  return system;
}

}  // namespace spancover::io
