// The unit D: bench_cgal POINTS
// Prints the seconds that CGAL takes for the Delaunay triangulation, the median of five.
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <algorithm>
#include <iostream>
#include <spancover/io.hpp>

#include "timing.hpp"

int main(int count, char** words) try {
  using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
  if (count != 2) throw std::invalid_argument{"usage: bench_cgal POINTS"};
  const spancover::Points input = spancover::read_points(words[1]);
  std::vector<Kernel::Point_2> points;
  points.reserve(input.size());
  for (spancover::Vertex v = 0; v < input.size(); ++v)
    points.emplace_back(input.row(v)[0], input.row(v)[1]);
  std::array<double, 5> times{};
  CGAL::Delaunay_triangulation_2<Kernel> mesh;
  for (double& time : times) {
    mesh.clear();
    time = seconds_for([&] { mesh.insert(points.begin(), points.end()); });
  }
  std::ranges::sort(times);
  std::cout << "{\"seconds\": " << times[2] << "}\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
