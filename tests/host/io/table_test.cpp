#include "host/io/reading.hpp"

namespace spancover::test {

TEST_CASE("tables as people save them give the clean file's numbers") {
  const std::string text = GENERATE(
      as<std::string>{}, "1.5 2\n-3 4.25\n5 6\n", "\xEF\xBB\xBFx,y\r\n1.5,2\r\n-3,4.25\r\n5,6",
      "X;Y\r1,5;2\r-3;4,25\r5;6\r", "1,5 2\n-3 4,25\n5 6\n", "1,5\t2\n-3\t4,25\n5\t6\n",
      "1.5, 2\n-3, 4.25\n5, 6\n", "sep=;\n\"Y (m)\";\"X (m)\"\n\"2\";\"1,5\"\n4,25;-3\n6;5\n",
      "x,y\n\"1,5\",2\n-3,\"4,25\"\n5,6\n",
      "Survey of 2019\n\n# a comment\nx y\n1.5 2 # first\n\n-3 4.25\n5 6\n\x1A",
      "Points, by hand,\n,,\nx,y,\nm,m,\n1.5,2,\n,,\n-3,4.25,\n5,6,\n", "3\n1.5 2\n-3 4.25\n5 6\n",
      "+1.5 2\n\xE2\x88\x92"
      "3 0.425D1\n5 6\n",
      "1 1.5 2\n2 -3 4.25\n3 5 6\n", ",0,1\n0,1.5,2\n1,-3,4.25\n2,5,6\n",
      "ID,a,b\n17,1.5,2\n4,-3,4.25\n9,5,6\n", "# y x speed\n2 1.5 0.1\n4.25 -3 0.2\n6 5 0.3\n",
      "name,x,y,note\n\"M\xFCnchen, \"\"old\"\"\ntown\",1.5,2,\n\"#7\",-3,4.25,hi\nc,5,6\n",
      "p 1.5 2\nq -3 4.25\nr 5 6\n");
  CAPTURE(text);
  CHECK(numbers_in(text, "a.csv") == Row{1.5, 2, -3, 4.25, 5, 6});
}

TEST_CASE("UTF-16 is read in both orders, with or without its mark") {
  std::string little;
  std::string big;
  for (const char c : std::string{"x\ty\r\n1\t2.5\r\n"}) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& bytes : {little, big, "\xFF\xFE" + little, "\xFE\xFF" + big}) {
    CHECK(numbers_in(bytes, "a.txt") == Row{1, 2.5});
  }
}

TEST_CASE("columns are taken by name, by extension or as asked") {
  const Dataset places = parse_dataset("Lng,id,LAT\n170,1,-45\n", "a.csv");
  CHECK(places.columns == std::vector<std::string>{"LAT", "Lng"});
  CHECK(std::get<Points>(places.input).metric() == Metric::great_circle);
  CHECK(numbers_in("lon,lat\n170,-45\n", "a.csv", {.columns = {"lon", "lat"}}) == Row{-45, 170});
  CHECK(numbers_in("1\n.1 .2 .3 255 0 0\n", "a.pts") == Row{.1, .2, .3});
  CHECK(numbers_in(".1 .2 .3 .4\n", "a.txt").size() == 4);
  CHECK(numbers_in("a,b,c\n1,2,3\n", "a.csv", {.columns = {"C", "0"}}) == Row{3, 1});
  CHECK(numbers_in("0 0 0\n1 0 0\n2 0 0\n", "line.txt").size() == 9);
  CHECK(numbers_in("1,234;2\n", "a.csv", {.decimal = DecimalMark::comma}) == Row{1.234, 2});
  CHECK(numbers_in("1.234,5;2\n", "a.csv") == Row{1234.5, 2});
  CHECK(numbers_in("\"1,234.5\",2\n", "a.csv") == Row{1234.5, 2});
  CHECK(numbers_in(",a,b\na,0,2\nb,2,0\n", "a.csv", {.metric = Metric::matrix}) == Row{0, 2, 2, 0});
  CHECK(std::isnan(numbers_in("1 2\nnan nan\n", "a.txt")[2]));
}

TEST_CASE("points that could mark thousands get a warning, between semicolons only") {
  std::string warnings;
  ReadOptions options{.warn = [&](std::string_view message) { warnings += message; }};
  CHECK(numbers_in("x;y\n7.212;5\n1.5;2\n", "a.csv", options) == Row{7.212, 5, 1.5, 2});
  CHECK(numbers_in("x,y\n7.212,5\n", "a.csv", options) == Row{7.212, 5});
  CHECK(warnings.empty());
  CHECK(numbers_in("x;y\n7.212;5\n", "a.csv", options) == Row{7.212, 5});
  CHECK(contains(warnings, "a.csv: line 2: '7.212' is read with a decimal point"));
  options.decimal = DecimalMark::comma;
  CHECK(numbers_in("x;y\n7.212;5\n", "a.csv", options) == Row{7212, 5});
}

TEST_CASE("a bad or ambiguous table is refused with its line and cause") {
  const auto [text, expected] = GENERATE(table<std::string, std::string>(
      {{"", "a.csv: byte 0: the file is empty"},
       {"x,y\n", "without a row of numbers"},
       {"1 2\n3 4\n5\n", "line 3: the row has 1 fields"},
       {"1 2\n3 4 5\n6 7\n", "line 2: the row has 3 fields"},
       {"1.5 2\n3 4 5\n6 7 8\n", "line 1: the row has 2 fields"},
       {"1 two\n3 4\n5 6\n", "line 1: column '1' has 'two'"},
       {"1 2 3.5\n4 five 6\n", "line 2: column '1' has 'five'"},
       {"5\n1 2\n3 4\n", "there are 2 rows, but the line above them says 5"},
       {"1 2\n1e200 0\n", "line 2: the square"},
       {"1 2\n1e999 0\n", "line 2: the square"},
       {"x;y\n1,234;5\n", "`decimal=comma`"},
       {"x;y\n1,5;2.5\n", "line 2: column 'y' has '2.5'"},
       {"x,y,lat,lon\n1,2,3,4\n", "`columns`"},
       {"lat,lon\n100,2\n", "line 2: '100' is not a latitude"},
       {"x,y\n\"1,2\n", "line 2: a quote is never closed"},
       {"10 20 1\n20 30 2\n", "`format=edges`"},
       {"n,x,y\na,1,2\n#7,3,4\n", "line 3: this could be a comment or a row"},
       {"x,y\n1,2\n#DIV/0!,4\n5,6\n", "line 3: column 'x' has '#DIV/0!'"},
       {"n,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: this looks like a row of totals"},
       {"u,v,weight\n1,2,\n2,3,1\n3,4,1\n", "line 2: column 'weight' is empty"},
       {"n,latitude\na,1\n", "only one of latitude and longitude"},
       {"nan nan\n", "none is finite"}}));
  CAPTURE(text, refusal(text, "a.csv"));
  CHECK(contains(refusal(text, "a.csv"), expected));
}

TEST_CASE("graph files give the same graph in every form") {
  const auto [name, text] = GENERATE(table<std::string, std::string>(
      {{"a", "c hi\np sp 3 4\na 1 2 1.5\na 2 1 7\na 2 3 0\na 3 3 1\n"},
       {"a", "a 0 1 1.5\na 2 1 0\n"},
       {"a", "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 1.5\n3 2 0\n"},
       {"a.cedge", "7 0 1 1.5\n9 1 2 0\n"},
       {"a.edges", "-5 40 1.5\n9007199254740993 40 0\n"},
       {"a.txt", "5 40 1.5\n70 40 0\n"},
       {"a.csv", "Weight;Target;Source\n1,5;1;2\n0;2;3\n"},
       {"a.csv", ",u,v,weight\n0,1.0,2.0,1.5\n1,2.0,3.0,0.0\n"}}));
  CAPTURE(text);
  const Graph graph = std::get<Graph>(parse_dataset(text, name).input);
  CHECK(graph.vertex_count == 3);
  CHECK(graph.edges == std::vector<Edge>{{0, 1, 1.5}, {1, 2, 0}});
  CHECK(graph.ids.find(graph.ids.of(2), 3) == 2);
}

TEST_CASE("a bad graph is refused with its line") {
  const auto [name, text, expected] = GENERATE(table<std::string, std::string, std::string>(
      {{"a.gr", "a 1 2 3\na 2 3 -1\n", "line 2: the weight -1 is negative"},
       {"a.edges", "1 2 3\n2 3 nan\n", "line 2: the weight nan"},
       {"a.edges", "1 2 3\n2.5 3 1\n", "line 2: column '0'"},
       {"a.gr", "p sp 2 1\na 1 3 1\n", "line 2: the arc (1, 3) is out of range"},
       {"a.gr", "p sp 3 5\na 1 3 1\n", "cut short"},
       {"a.gr", "p sp 2000000000 1\na 1 3 1\n", "2000000000 vertices"},
       {"a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1\n", "line 3"}}));
  CAPTURE(text, refusal(text, name));
  CHECK(contains(refusal(text, name), expected));
}

}  // namespace spancover::test
