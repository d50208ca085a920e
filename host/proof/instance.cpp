#include "proof/instance.hpp"

#include "graph/bundle.hpp"
#include "graph/disjoint_sets.hpp"
#include "graph/rooted_forest.hpp"

namespace spancover {
namespace {

class MeasuredDistances final : public InputDistances {
 public:
  explicit MeasuredDistances(const Ruler& ruler) : ruler_{ruler} {}

  double operator()(Vertex source, Vertex target) override { return ruler_(source, target); }

 private:
  const Ruler& ruler_;
};

/// The sources that are expected share a bundle, and any other gets a search of its own.
class SearchedDistances final : public InputDistances {
 public:
  static_assert(most_sources == Bundle<ExactLengths>::width);

  explicit SearchedDistances(const Elimination& graph) : singly_{graph}, bundle_{graph} {}

  double operator()(Vertex source, Vertex target) override {
    if (std::exchange(source_, source) != source)
      lane_ =
          static_cast<int>(std::ranges::find(expected_, source, &Range::first) - expected_.begin());
    return lane_ < count_of(expected_) ? bundle_[target][lane_] : singly_(source, target);
  }

  void centre_on(Vertex centre) override { bundle_.centre_on(centre); }

  void expect(std::span<const Range> sources) override {
    expected_.assign(sources.begin(), sources.end());
    if (!expected_.empty()) bundle_.start(expected_);
    source_ = no_vertex;
  }

  std::int64_t take_steps() override {
    constexpr int arcs_per_step = 3;
    return singly_.take_work() / arcs_per_step;
  }

 private:
  GraphDistances singly_;
  Bundle<ExactLengths> bundle_;
  std::vector<Range> expected_;  ///< The source of each lane.
  Vertex source_ = no_vertex;
  int lane_ = 0;  ///< Of `source_`, if it is expected.
};

}  // namespace

Instance::Instance(Contraction given, const std::function<ClusterTree(const Contraction&)>& cluster,
                   double target, double usual)
    : stretch{target},
      spanner_stretch{usual},
      contracted{std::move(given)},
      clusters{cluster(contracted)} {
  contracted.reorder(clusters.order);
  DisjointSets sets{size()};
  for (int i = 0; i < count_of(edges()); ++i) {
    if (sets.join(edges()[i].u, edges()[i].v)) lightest_forest.push_back(i);
  }
  const std::vector<int> moved_to = contracted.sort_edges_by_vertex();
  for (int& edge : lightest_forest) edge = moved_to[edge];
  spanner = GrowingAdjacency{contracted.graph};
  root = finest_vertex(edges());
}

PointInstance::PointInstance(const Graph& given, const Ruler& distances, double target,
                             double usual)
    : Instance{contract_zero_edges(given, distances.usable()),
               [&](const Contraction& own) {
                 return cluster_points(distances.subset(own.members));
               },
               target, usual},
      ruler_{distances.subset(contracted.members)},
      given_edge_count_{count_of(given.edges)} {}

std::unique_ptr<InputDistances> PointInstance::new_distances() const {
  return std::make_unique<MeasuredDistances>(ruler_);
}

void PointInstance::add_edge(Vertex u, Vertex v) {
  const Edge edge{u, v, ruler_(u, v)};
  spanner.add(edge, count_of(edges()));
  contracted.graph.edges.push_back(edge);
  contracted.origins.push_back(given_edge_count_ + count_of(added_));
  added_.emplace_back(contracted.members[u], contracted.members[v]);
}

GraphInstance::GraphInstance(const Graph& given, const Graph& input, double target, double usual)
    : Instance{contract_zero_edges(given, numbers_below(given.vertex_count)),
               [](const Contraction& own) { return cluster_graph(own.graph); }, target, usual},
      input_graph{size(), contracted.map(input.edges)} {}

std::unique_ptr<InputDistances> GraphInstance::new_distances() const {
  return std::make_unique<SearchedDistances>(input_graph);
}

}  // namespace spancover
