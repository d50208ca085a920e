#include "io/clouds/las_attributes.hpp"

#include "io/dataset/names.hpp"
#include "io/text/text.hpp"

namespace spancover::io {

std::vector<Attribute> attributes_of(unsigned format, std::string_view extra) {
  std::vector<Attribute> all;
  std::size_t bit = 0;
  const auto add = [&](std::string_view names, unsigned bits, char kind = 'u') {
    for (Lines words{names}; const std::string_view name : words.require_words("names")) {
      all.push_back({std::string{name},
                     bit / 8,
                     {kind, static_cast<int>(bits + 7) / 8},
                     unsigned(bit % 8),
                     bits < 8 ? bits : 0});
      bit += bits;
    }
  };
  const auto is_one_of = [&](std::string_view formats) {
    return is_among(std::to_string(format), formats);
  };
  add("x y z", 32, 'i');
  add("intensity", 16);
  add("return_number number_of_returns", format < 6 ? 3 : 4);
  if (format < 6) {
    add("scan_direction_flag edge_of_flight_line", 1);
    add("classification", 5);
    add("synthetic key_point withheld", 1);
    add("scan_angle_rank", 8, 'i');
    add("user_data", 8);
  } else {
    add("synthetic key_point withheld overlap", 1);
    add("scanner_channel", 2);
    add("scan_direction_flag edge_of_flight_line", 1);
    add("classification user_data", 8);
    add("scan_angle", 16, 'i');
  }
  add("point_source_id", 16);
  if (!is_one_of(" 0 2 ")) add("gps_time", 64, 'f');
  if (is_one_of(" 2 3 5 7 8 10 ")) add("red green blue", 16);
  if (is_one_of(" 8 10 ")) add("nir", 16);
  if (is_one_of(" 4 5 9 10 ")) bit += std::size_t{8} * 29;  // A waveform's packet.
  for (constexpr std::size_t entry = 192; extra.size() >= entry; extra.remove_prefix(entry)) {
    const unsigned type = ByteReader{extra, 2}.get<std::uint8_t>();
    const unsigned flags = ByteReader{extra, 3}.get<std::uint8_t>();
    const unsigned kind =
        (type + 9) % 10;  // From 0: both signs of 1, 2, 4 and 8 bytes, then floats.
    const unsigned size = type == 0 ? flags : kind < 8 ? 1U << kind / 2 : 4 * (kind - 7);
    const std::string_view name = extra.substr(4, 32);
    if (type >= 1 && type <= 10) {
      all.push_back({std::string{name.substr(0, name.find('\0'))},
                     bit / 8,
                     {kind >= 8 ? 'f' : "ui"[kind % 2], static_cast<int>(size)},
                     0,
                     0,
                     (flags & 8U) != 0 ? ByteReader{extra, 112}.get<double>() : 1,
                     (flags & 16U) != 0 ? ByteReader{extra, 136}.get<double>() : 0});
    }
    bit += std::size_t{8} * size * std::max(1U, (type + 9) / 10);
  }
  return all;
}

}  // namespace spancover::io
