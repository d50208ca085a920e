#include <fmt/format.h>

#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/hierarchy/nets.hpp>

#include "graph/search.hpp"

namespace spancover::hierarchy {
namespace {

/// Step 1 of Lemma 5.1. From the top down, each net point joins the first subnet that has no point
/// within a third of the scale, and a new subnet opens only if there is none.
std::vector<int> colour_net_points(const Network& network, const Scales& scales,
                                   const NetHierarchy& nets) {
  std::vector<int> colours(network.size(), -1);
  Search search{network.size()};
  for (int level = count_of(nets) - 1; level > 0; --level) {
    for (const Vertex point : nets[level]) {
      if (colours[point] >= 0) continue;
      search.start(point);
      search.finish(network.lists(), scales.at(level) / 3);
      std::vector<bool> is_taken(search.touched().size());
      for (const Vertex near : search.touched()) {
        if (colours[near] >= 0 && colours[near] < count_of(is_taken))
          is_taken[colours[near]] = true;
      }
      colours[point] =
          static_cast<int>(std::find(is_taken.begin(), is_taken.end(), false) - is_taken.begin());
    }
  }
  return colours;
}

}  // namespace

std::vector<Vertex> carve_net(const Network& network, std::span<const Vertex> candidates,
                              double radius) {
  std::vector<Vertex> net;
  std::vector<double> to_net(network.size(), infinity);
  Search search{network.size()};
  for (const Vertex candidate : candidates) {
    if (to_net[candidate] < infinity) continue;
    net.push_back(candidate);
    search.start(candidate);
    for (Vertex at = search.pop(); at != no_vertex; at = search.pop()) {
      to_net[at] = search.distance(at);
      for (const Arc& arc : network.lists()[at]) {
        const double length = to_net[at] + arc.weight;
        if (length <= radius && length < to_net[arc.head])
          search.offer(arc.head, length, at, arc.edge);
      }
    }
  }
  return net;
}

double net_radius(const Network& network, const Parameters& parameters, int level) {
  const auto [growth, padding, offset] = parameters;
  if (!(growth >= 2 && growth < 1e9 && padding > 12 && padding < 1e9 && offset >= 1 &&
        offset < 1000)) {
    throw InputError{
        fmt::format("growth {}, padding {} and offset {} must be at least 2, above 12 and "
                    "at least 1, and of moderate size",
                    growth, padding, offset)};
  }
  // The radii of all levels so far, a geometric sum, and the padding ball fill a twelfth of the
  // scale.
  return Scales{network.unit(), growth}.at(level) * (1.0 / 12 - 1 / padding) * (1 - 1 / growth);
}

NetHierarchy build_nets(const Network& network, const Parameters& parameters) {
  const Scales scales{network.unit(), parameters.growth};
  NetHierarchy nets{numbers_below(network.size())};
  do {
    nets.push_back(
        carve_net(network, nets.back(), net_radius(network, parameters, count_of(nets))));
  } while (scales.at(count_of(nets) - 1) < 2 * parameters.padding * network.diameter_bound());
  return nets;
}

NetHierarchy complete_subnets(const Network& network, const Scales& scales, NetHierarchy starts) {
  for (int level = 1; level < count_of(starts); ++level) {
    std::vector<Vertex>& subnet = starts[level];
    subnet.insert(subnet.end(), starts[level - 1].begin(), starts[level - 1].end());
    subnet = carve_net(network, subnet, scales.at(level) / 3);
  }
  return starts;
}

std::vector<NetHierarchy> build_subnets(const Network& network, const Parameters& parameters,
                                        const NetHierarchy& nets) {
  const Scales scales{network.unit(), parameters.growth};
  const std::vector<int> colours = colour_net_points(network, scales, nets);
  std::vector<NetHierarchy> family(colours.empty() ? 1 : 1 + std::ranges::max(colours));
  parallel::for_each(count_of(family), [&](int colour) {
    NetHierarchy starts = nets;
    for (int level = 1; level < count_of(nets); ++level) {
      std::erase_if(starts[level], [&](Vertex point) { return colours[point] != colour; });
    }
    family[colour] = complete_subnets(network, scales, std::move(starts));
  });
  return family;
}

}  // namespace spancover::hierarchy
