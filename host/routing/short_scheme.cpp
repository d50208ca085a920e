#include <spancover/short_routing.hpp>

#include "core/options.hpp"
#include "core/task.hpp"
#include "routing/cells.hpp"
#include "routing/forwarder.hpp"

namespace spancover::routing {

struct ShortScheme::Data {
  Data(const TreeCover& cover, const SchemeOptions& options)
      : network{cover, options}, finder{cover} {}

  Forwarder network;
  CellFinder finder;
};

ShortScheme::ShortScheme(const TreeCover& cover, const SchemeOptions& options) {
  if (cover.vertex_count() == 0) throw InputError{"the cover has no vertices"};
  data_ =
      with_threads(options.threads, [&] { return std::make_shared<const Data>(cover, options); });
}

ShortLabel ShortScheme::label(Vertex vertex) const {
  require_vertex(vertex, data_->network.size());
  ShortLabel label{data_->finder.rank(vertex)};
  for (const RoutedTree& tree : data_->network.trees())
    label.timestamps.push_back(tree.timestamp(vertex));
  return label;
}

ShortTable ShortScheme::table(Vertex vertex) const {
  require_vertex(vertex, data_->network.size());
  return {data_->network.table(vertex), data_->finder.cells(vertex)};
}

Vertex ShortScheme::neighbour(Vertex vertex, Port port) const {
  return data_->network.follow(vertex, port).head;
}

Route ShortScheme::route(Vertex source, Vertex target) const {
  const ShortLabel address = label(target);
  const std::optional<Header> first = make_header(table(source), address);
  return first ? data_->network.forward(source, *first, address.timestamps[first->tree]) : Route{};
}

}  // namespace spancover::routing
