#include <fmt/format.h>

#include <cmath>
#include <spancover/error.hpp>
#include <spancover/hierarchy/network.hpp>

#include "core/options.hpp"
#include "graph/search.hpp"

namespace spancover::hierarchy {

struct Network::Data {
  Graph graph;
  Adjacency lists{graph};
  double unit = 1;
  double diameter_bound = 0;
};

Network::Network(const Graph& graph) {
  Data data{simplify(graph)};
  if (!data.graph.edges.empty()) {
    const Edge lightest = std::ranges::min(data.graph.edges, is_lighter);
    if (lightest.weight == 0) {
      throw InputError{fmt::format("the edge ({}, {}) has weight 0", lightest.u, lightest.v)};
    }
    data.unit = lightest.weight;
  }
  Search search{graph.vertex_count};
  for (Vertex vertex = 0; vertex < graph.vertex_count; ++vertex) {
    search.offer(vertex, 0, no_vertex, -1);  // Takes effect only in a new component.
    search.finish(data.lists, infinity);
    data.diameter_bound = std::max(data.diameter_bound, 2 * search.distance(vertex));
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

Vertex Network::size() const { return data_->graph.vertex_count; }
const Graph& Network::graph() const { return data_->graph; }
double Network::unit() const { return data_->unit; }
double Network::diameter_bound() const { return data_->diameter_bound; }
const Adjacency& Network::lists() const { return data_->lists; }

Parameters Parameters::for_proof(double stretch) {
  require_stretch(stretch);
  Parameters parameters{.growth = 24, .padding = 24};
  // In subcluster diameters, the error is 44 between the ends of the chosen path, 21 more at each
  // end for another member, and 2 for the change in the true distance.
  constexpr double error = 100;
  const double ratio = error * parameters.separation() / std::min(stretch - 1, 1.0);
  parameters.offset = static_cast<int>(std::ceil(std::log(ratio) / std::log(parameters.growth)));
  return parameters;
}

// In two halves, since the power alone can overflow where the unit is tiny.
double Scales::at(int level) const {
  const double half = std::pow(growth, level / 2.0);
  return unit * half * half;
}

}  // namespace spancover::hierarchy
