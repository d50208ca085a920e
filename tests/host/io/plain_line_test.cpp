#include "io/text/plain_line.hpp"

#include <bit>
#include <random>

#include "host/io/reading.hpp"
#include "io/text/dialect.hpp"

namespace spancover::test {
namespace {

std::string random_line(std::mt19937_64& random) {
  const std::vector<std::string> pieces{"-", ".",  ".", ",",   ",",        ";", " ",
                                        " ", "\t", "e", "E-",  "+",        "#", "%",
                                        "/", "\"", "v", "nan", "\xC2\xA0", "\f"};
  std::string line;
  for (auto count = 1 + random() % 7; count > 0; --count) {
    if (random() % 2 == 0) {
      line += pieces[random() % pieces.size()];
    } else {
      line += std::to_string(random()).substr(1, 1 + random() % 10);
    }
  }
  return line;
}

}  // namespace

TEST_CASE("the quick reader of lines agrees with the careful one, to the bit") {
  const char delimiter = GENERATE(' ', '\t', ',', ';');
  const char mark = GENERATE('.', ',');
  std::mt19937_64 random{1};
  int numbers = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::string line = random_line(random);
    const std::string text = line + "\r\n7\n";
    CAPTURE(line, delimiter, mark);
    io::Fields quick;
    const std::size_t length = io::split_plain_line(text, delimiter, mark, quick);
    if (length == 0) continue;
    io::Words careful;
    REQUIRE(io::split_fields(line, delimiter, careful));
    REQUIRE((length == line.size() && quick.words == careful && !io::comment_text(line)));
    for (std::size_t i = 0; i < careful.size(); ++i) {
      if (std::isnan(quick.value(i))) continue;
      ++numbers;
      const double expected = io::parse_marked(careful[i], mark).value_or(NAN);
      REQUIRE(std::bit_cast<std::uint64_t>(quick.value(i)) ==
              std::bit_cast<std::uint64_t>(expected));
    }
  }
  CHECK((numbers > 1000) == (delimiter != mark));
}

TEST_CASE("ids keep every digit, and edges come out in order") {
  const Graph graph = std::get<Graph>(
      parse_dataset("9007199254740993 2 1\n2 -5 2\n1 2 4\n2 1 3\n9007199254740992 -5 5\n",
                    "a.edges")
          .input);
  CHECK(std::ranges::equal(
      graph.ids.list(), std::vector<std::int64_t>{-5, 1, 2, 9007199254740992, 9007199254740993}));
  CHECK(graph.edges == std::vector<Edge>{{0, 2, 2}, {0, 3, 5}, {1, 2, 3}, {2, 4, 1}});
}

}  // namespace spancover::test
