
#include <array>
#include <spancover/detail/scheduler.hpp>
#include <spancover/routing.hpp>

#include "core/options.hpp"
#include "core/task.hpp"
#include "routing/forwarder.hpp"

namespace spancover::routing {

struct Scheme::Data {
  Data(const TreeCover& cover, const SchemeOptions& options)
      : network{cover, options}, oracle{cover}, threads{options.threads} {}

  Forwarder network;
  DistanceOracle oracle;
  int threads;
};

Scheme::Scheme(const TreeCover& cover, const SchemeOptions& options)
    : data_{with_threads(options.threads,
                         [&] { return std::make_shared<const Data>(cover, options); })} {}

Label Scheme::label(Vertex vertex) const {
  require_vertex(vertex, data_->network.size());
  Label label;
  for (int i = 0; i < count_of(data_->network.trees()); ++i) {
    const RoutedTree& tree = data_->network.trees()[i];
    Label::Part& part = label.trees.emplace_back(Label::Part{tree.timestamp(vertex)});
    part.separators.reserve(std::bit_width(static_cast<unsigned>(data_->network.size())));
    for (int centroid = part.timestamp; centroid >= 0; centroid = tree[centroid].separator) {
      part.separators.push_back(
          {centroid, data_->oracle.distance_in(i, vertex, tree[centroid].vertex)});
    }
    std::ranges::reverse(part.separators);
  }
  return label;
}

Table Scheme::table(Vertex vertex) const { return data_->network.table(vertex); }

Vertex Scheme::neighbour(Vertex vertex, Port port) const {
  return data_->network.follow(vertex, port).head;
}

Route Scheme::route(Vertex source, Vertex target) const {
  const Label address = label(target);
  const std::optional<Header> first = make_header(label(source), address);
  return first ? data_->network.forward(source, *first, address.trees[first->tree].timestamp)
               : Route{};
}

Sizes Scheme::sizes() const {
  const Vertex count = data_->network.size();
  std::vector<std::array<std::size_t, 2>> bits(count);
  with_threads(data_->threads, [&] {
    parallel::for_each(count, [&](Vertex v) {
      bits[v] = {8 * to_bytes(label(v)).size(), 8 * to_bytes(table(v)).size()};
    });
  });
  Sizes sizes;
  for (const auto& [label_bits, table_bits] : bits) {
    sizes.largest_label_bits = std::max(sizes.largest_label_bits, label_bits);
    sizes.largest_table_bits = std::max(sizes.largest_table_bits, table_bits);
    sizes.mean_label_bits += static_cast<double>(label_bits) / count;
    sizes.mean_table_bits += static_cast<double>(table_bits) / count;
  }
  return sizes;
}

}  // namespace spancover::routing
