// What the records of a LAS file say of its coordinates: OGC's well-known text, or GeoTIFF's keys.
#pragma once

#include <string>
#include <string_view>

namespace spancover::io {

struct ReferenceSystem {
  std::string name{};  ///< By EPSG's codes where there are any; that of the heights follows " + ".
  bool is_in_degrees = false;
  bool is_web_mercator = false;
  double height_unit = 1;  ///< In the units of x and y.
};

ReferenceSystem parse_wkt(std::string_view text);
ReferenceSystem parse_geo_keys(std::string_view bytes);

}  // namespace spancover::io
