#include <zlib.h>

#include "host/io/reading.hpp"

namespace spancover::test {
namespace {

using namespace std::string_literals;

std::string gzipped(std::string bytes) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY);
  std::string out(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = static_cast<uInt>(out.size());
  deflate(&stream, Z_FINISH);
  out.resize(stream.total_out);
  deflateEnd(&stream);
  return out;
}

std::string npy(const std::string& type, const std::string& order, const std::string& shape,
                const std::string& data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY\1\0"s + packed(static_cast<std::uint16_t>(header.size())) + header + data;
}

std::string las(int minor, std::uint8_t format, std::uint32_t legacy_count) {
  std::string bytes = "LASF" + std::string(400, '\0');
  const auto put = [&](std::size_t place, const std::string& value) {
    bytes.replace(place, value.size(), value);
  };
  put(24, {1, static_cast<char>(minor)});
  put(94,
      packed(std::uint16_t{375}, std::uint32_t{404}, 0, format, std::uint16_t{33}, legacy_count));
  put(131, packed(0.5, 1.0, 0.25, 1.0, 0.0, -1.0));
  put(247, packed(std::uint64_t{2}));
  return bytes + packed(0, 2, 16) + std::string(21, 'x') + packed(6, -5, 28) + std::string(21, 'x');
}

/// Each holds (1, 2, 3) and (4, -5, 6).
std::vector<std::string> whole_files() {
  const std::string pcd =
      "# .PCD\nVERSION .5\nFIELDS _ Z X Y\nSIZE 1 8 4 2\nTYPE U F F I\nCOUNT 2 1 1 1\nWIDTH "
      "1\nHEIGHT 2\nDATA ";
  const std::int16_t two = 2;
  const std::int16_t minus_five = -5;
  return {
      "ply\nformat ascii 1.0\ncomment\nobj_info #1 end_header\nelement camera 1\nproperty float "
      "f\nelement vertex 2\n"
      "property list uchar int l\nproperty float z\nproperty float x\nproperty short y\nelement "
      "face 0\n"
      "property list uchar int i\nend_header\n9\n2 7 7 3 1 2\n0 6 4 -5\n",
      "ply\r\nformat binary_big_endian 1.0\r\nelement vertex 2\r\nproperty short y\r\nproperty "
      "list uint8 int16 l\r\n"
      "property float32 x\r\nproperty double z\r\nend_header\r\n" +
          big_endian(two) + "\1\n\n" + big_endian(1.0F) + big_endian(3.0) + big_endian(minus_five) +
          '\0' + big_endian(4.0F) + big_endian(6.0),
      "ply\nformat binary_little_endian 1.0\nelement vertex 2\nproperty int x\nproperty char "
      "y\nproperty uchar z\n"
      "element face 1\nproperty list uchar int i\nend_header\n" +
          packed(1) + "\2\3" + packed(4) + "\xFB\6\1" + packed(0),
      pcd + "ascii\n0 0 3 1 2\n0 0 6 4 -5\n",
      pcd + "binary\n" + packed(two, 3.0, 1.0F, two, two, 6.0, 4.0F, minus_five),
      pcd + "binary_compressed\n" + packed(33, 32) + '\x1F' +
          packed(0, 3.0, 6.0, 1.0F, 4.0F, two, minus_five),
      las(2, 3, 2),
      las(4, 6, 0),
      npy("<f4", "False", "(2, 3)", packed(1.0F, 2.0F, 3.0F, 4.0F, -5.0F, 6.0F)),
      npy("|i1", "True", "(2, 3)", "\1\4\2\xFB\3\6"),
      npy(">f2", "False", "(1, 2, 3)", "\x3C\0\x40\0\x42\0\x44\0\xC5\0\x46\0"s),
      "# mesh\nmtllib m\nv 1 2 3\nvn 0 0 1\nv 4 -5 6",
      "COFF\n# c\n2 1 0\n\n1 2 3 0 0 0 1\n4 -5 6 0 0 0 1\n2 0 1\n",
      "OFF2 0 0\n1 2 3\n4 -5 6\n",
      "NAME: a\nDIMENSION : 2\nEDGE_WEIGHT_TYPE:EUC_3D\nNODE_COORD_SECTION \n07 1 2 3\n3 4 -5 6\n",
  };
}

}  // namespace

TEST_CASE("each format is known by its content, also inside gzip") {
  for (const std::string& bytes : whole_files()) {
    CAPTURE(bytes);
    CHECK(numbers_in(bytes, "wrong.xyz") == Row{1, 2, 3, 4, -5, 6});
    CHECK(numbers_in(gzipped(bytes), "a.gz") == Row{1, 2, 3, 4, -5, 6});
  }
  CHECK(numbers_in(gzipped(packed(1.0F, 2.0F, 3.0F, 0.5F)), "a.bin.gz") == Row{1, 2, 3});
  CHECK(numbers_in(gzipped("1 2\n") + gzipped("3 4\n"), "a.gz") == Row{1, 2, 3, 4});
  CHECK(numbers_in(las(4, 6, 0) + "a record after the points", "a.las").size() == 6);
}

TEST_CASE("each format refuses a file that is cut short") {
  for (const std::string& bytes : whole_files()) {
    CAPTURE(bytes);
    CHECK(refusal(bytes.substr(0, bytes.size() - 3), "a").starts_with("a: "));
    const std::string squeezed = gzipped(bytes);
    CHECK(contains(refusal(squeezed.substr(0, squeezed.size() - 9), "a"), "cut short"));
  }
  CHECK(contains(refusal(packed(1.0F, 2.0F, 3.0F, 0.5F, 1.0F), "a.bin"), "byte 16"));
}

TEST_CASE("a header's word alone allocates nothing") {
  for (
      const std::string& bytes :
      {"ply\nformat binary_little_endian 1.0\nelement vertex 2000000000\nproperty float x\nproperty float y\nend_header\n"s,
       "FIELDS x y\nPOINTS 2000000000\nDATA binary\n"s, "OFF\n2000000000 0 0\n"s,
       las(2, 0, 2'000'000'000),
       "FIELDS x y\nPOINTS 500000000\nDATA binary_compressed\n" + packed(4, 4'000'000'000U, 0),
       npy("<f8", "False", "(2000000000, 3)", ""),
       "DIMENSION: 2000000000\nNODE_COORD_SECTION\n1 0 0\n"s}) {
    CAPTURE(bytes);
    CHECK(contains(refusal(bytes, "a"), "00000000"));
  }
  CHECK(contains(refusal(gzipped(std::string(std::size_t{300} << 20U, '\n')), "a"),
                 "grows more than"));
  CHECK(contains(refusal(las(2, 131, 2), "a.laz"), "laszip"));
  CHECK(contains(refusal(npy("<c16", "False", "(1, 2)", ""), "a"), "not a real or integer type"));
}

TEST_CASE("TSPLIB keeps its ids, reads GEO as degrees.minutes, and fills triangles") {
  const Dataset geo = parse_dataset(
      "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n9 10.30 -20.45\n4 0 0\nEOF\n", "a");
  const auto& places = std::get<Points>(geo.input);
  CHECK(places.metric() == Metric::great_circle);
  CHECK(std::abs(places.row(0)[0] - 10.5) + std::abs(places.row(0)[1] + 20.75) < 1e-12);
  CHECK(places.ids().find(4, 2) == 1);

  const auto [layout, entries] =
      GENERATE(table<std::string, std::string>({{"FULL_MATRIX", "0 3 4 3 0 5\n4 5 0"},
                                                {"UPPER_ROW", "3 4 5"},
                                                {"LOWER_DIAG_ROW", "0 3 0 4 5 0"},
                                                {"LOWER_DIAG_COL", "0 3 4 0 5 0"}}));
  const std::string header =
      "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout;
  CHECK(numbers_in(header + "\nEDGE_WEIGHT_SECTION\n" + entries + "\nDISPLAY_DATA_SECTION\n1 0 0\n",
                   "a") == Row{0, 3, 4, 3, 0, 5, 4, 5, 0});
}

}  // namespace spancover::test
