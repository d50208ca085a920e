// The net and the graph's vertices, as they coarsen. See clusters.hpp for the words.
#pragma once

#include "../device/job.hpp"
#include "../graph/contraction.hpp"
#include "../spatial/layout.hpp"
#include "thinning.hpp"

namespace spancover::SPANCOVER_BACKEND {

// Its steps are public because nvcc allows device lambdas only in public functions.
template <class Metric>
class Net {
 public:
  /// Unless it `pays_toll`, each cluster is taken to be a point, and the result is only a draft.
  Net(const Executor& executor, Primitives& primitives, const OrderedPoints<Metric>& layout,
      View<double> nearest, bool pays_toll)
      : executor_{executor},
        primitives_{primitives},
        pays_toll_{pays_toll},
        heights_{layout.tree.size},
        next_{layout.tree.size},
        degrees_{layout.tree.size},
        points_{layout.metric,   layout.tree,  layout.batch.view(), nearest,
                heights_.view(), next_.view(), degrees_.view()},
        metric_{layout.metric},
        tree_{layout.tree},
        clusters_{layout.tree.size},
        members_{identity(executor, layout.tree.size)},
        vertex_batch_{executor, layout.batch, members_},
        member_batch_{executor, layout.batch, members_} {
    start();
    find_tops();
  }

  [[nodiscard]] const PointsView<Metric>& points() const { return points_; }
  [[nodiscard]] int size() const { return static_cast<int>(members_.size()); }
  [[nodiscard]] const BatchStarts& vertex_batch() const { return vertex_batch_; }
  [[nodiscard]] const BatchStarts& member_batch() const { return member_batch_; }

  [[nodiscard]] NetView<Metric> view() const {
    return {metric_,          tree_,          tops_.view(),
            clusters_.view(), shapes_.view(), shapes_.size() > 0,
            members_.view()};
  }

  /// About how many points would leave a net of this radius: those with so short an arc.
  int count_crowded(const ArenaView& graph, double radius) {
    const auto clusters = clusters_.view();
    const auto is_crowded = [=] SPANCOVER_HD(int vertex) -> bool {
      const ArcList list = graph.lists[vertex];
      for (int i = 0; i < list.size && clusters[vertex].is_net; ++i) {
        if (graph.arcs[list.first + i].length() < radius) return true;
      }
      return false;
    };
    Buffer<int> crowded;
    primitives_.select(tree_.size, is_crowded, crowded);
    return static_cast<int>(crowded.size());
  }

  /// Thins the net to this radius, which no earlier one exceeds, and contracts the graph with it.
  void coarsen(ArcArena& graph, double radius, Tolerance tolerance) {
    // Points are dropped cell by cell, so a large step takes several passes over new cells.
    for (Count before = size(); thin(radius), size() * tuning::thin_again_below < before;
         before = size()) {
      order_spatially(executor_, primitives_, metric_, members_, member_batch_.view(),
                      ThinCell<Metric>::cell_size);
    }
    Buffer<int> order = contract(graph, radius, tolerance);
    vertex_batch_.follow(executor_, vertex_batch_, order);
    order_spatially(executor_, primitives_, metric_, order, vertex_batch_.view(),
                    OrderedPoints<Metric>::finest_cell);
    renumber(graph, order, tolerance);
    list_members();
    order_spatially(executor_, primitives_, metric_, members_, member_batch_.view(), lane_count);
  }

  void start() {
    const auto points = points_;
    const auto clusters = clusters_.view();
    Buffer<device::Link> rim{1};
    const auto pole = rim.view();
    const auto find_pole = [=] SPANCOVER_HD(Count /*only*/) {
      const Sample sample{0, points.tree.size, 256};
      const int centre = points.tree.ball(points.tree.top, 0).centre;
      int best = centre;
      for (int i = 0; i < sample.size; ++i) {
        const auto from_centre = [&](int point) { return points.metric.distance(centre, point); };
        if (from_centre(sample[i]) > from_centre(best)) best = sample[i];
      }
      pole[0] = {centre, best};
    };
    executor_.for_each(1, find_pole, 15'000);
    executor_.for_each(tree_.size, [=] SPANCOVER_HD(Count i) {
      const auto point = static_cast<int>(i);
      const double height = height_of(points.metric, pole[0].u, pole[0].v, point);
      points.heights[i] = height;
      points.next[i] = -1;
      points.degrees[i] = 0;
      clusters[i] = {points.nearest[i] * margin::down, height, height, point, true};
    });
  }

  void thin(double radius) {
    Buffer<int> receivers{points_.tree.size};
    executor_.for_each_warp(member_batch_.piece_count(ThinCell<Metric>::cell_size),
                            ThinCell<Metric>{points_, clusters_.view(), members_.view(),
                                             member_batch_.view(), receivers.view(), radius});
    list_members();
  }

  void list_members() {
    const auto clusters = clusters_.view();
    const auto is_net = [=] SPANCOVER_HD(int vertex) -> bool { return clusters[vertex].is_net; };
    primitives_.select(tree_.size, is_net, members_);
    member_batch_.follow(executor_, vertex_batch_, members_);
  }

  /// Returns the vertices that are left.
  Buffer<int> contract(ArcArena& graph, double radius, Tolerance tolerance) {
    const Buffer<Fate> fates{tree_.size};
    const auto fate = fates.view();
    const auto clusters = clusters_.view();
    executor_.for_each(tree_.size, [=] SPANCOVER_HD(Count vertex) {
      fate[vertex] = clusters[vertex].is_net ? Fate::stays : Fate::waiting;
    });
    Contractor{executor_, primitives_, graph}.run(fates, tolerance, tuning::merge_within * radius);
    Buffer<int> left;
    const auto is_left = [=] SPANCOVER_HD(int vertex) -> bool {
      return fate[vertex] != Fate::gone;
    };
    primitives_.select(tree_.size, is_left, left);
    return left;
  }

  void renumber(ArcArena& graph, const Buffer<int>& order, Tolerance tolerance) {
    const auto arcs = graph.view();
    const Tolerance pruning{tolerance.share * tuning::pruning, tolerance.length * tuning::pruning};
    graph.renumber(order, [=] SPANCOVER_HD(int tail, PackedArc arc) -> bool {
      return !is_redundant(arcs, tail, arc, pruning);
    });
    typename Metric::Storage storage;
    metric_ = metric_.reordered(executor_, order, storage);
    storage_ = std::move(storage);
    measure_clusters(order);
    tree_ = build_ball_tree(executor_, metric_, radii_, balls_);
    find_tops();
  }

  void measure_clusters(const Buffer<int>& order) {
    Buffer<NetCluster> clusters{order.size()};
    radii_.reset(order.size());
    if (std::is_same_v<Metric, SpaceMetric> && pays_toll_) shapes_.reset(order.size());
    const auto old_number = order.view();
    const auto old = clusters_.view();
    const auto fresh = clusters.view();
    const auto radii = radii_.view();
    const auto shapes = shapes_.view();
    const auto points = points_;
    const bool pays_toll = pays_toll_;
    const auto measure = [=] SPANCOVER_HD(Count vertex) {
      NetCluster own = old[old_number[vertex]];
      double radius = 0;
      own.lowest = own.highest = points.heights[own.point];
      for (int point = own.point; point >= 0 && own.is_net; point = points.next[point]) {
        radius = greater(radius, points.metric.distance(own.point, point) * margin::up);
        own.lowest = lesser(own.lowest, points.heights[point]);
        own.highest = greater(own.highest, points.heights[point]);
      }
      fresh[vertex] = own;
      radii[vertex] = pays_toll ? radius : 0;
    };
    const Cost cost = 100 + 80 * Count{points_.tree.size} / size();
    executor_.for_each(order.size(), measure, cost);
    clusters_ = std::move(clusters);
    if constexpr (std::is_same_v<Metric, SpaceMetric>) {
      if (shapes_.size() > 0) enclose_clusters(points_, shapes, 4 * cost);
    }
  }

  void enclose_clusters(PointsView<SpaceMetric> points, View<Ellipsoid> shapes, Cost cost) {
    const auto clusters = clusters_.view();
    const auto radii = radii_.view();
    const auto shape = [=] SPANCOVER_HD(Count vertex) {
      shapes[vertex] = enclose(points, clusters[vertex].point, radii[vertex]);
    };
    executor_.for_each(clusters_.size(), shape, cost);
  }

  void find_tops() {
    tops_.reset(Count{1} << tree_.top);
    const auto net = view();
    for (int height = 1; height <= tree_.top; ++height) {
      executor_.for_each(divide_up(tree_.size, Count{1} << height), [=] SPANCOVER_HD(Count node) {
        const auto first = static_cast<int>(node << height);
        const int second = net.tree.end(height - 1, first);
        net.tops[net.tree.place(height, first)] =
            greater(net.top(height - 1, first),
                    second < net.tree.size ? net.top(height - 1, second) : -infinity);
      });
    }
  }

 private:
  const Executor& executor_;
  Primitives& primitives_;
  bool pays_toll_;
  Buffer<double> heights_;
  Buffer<int> next_;
  Buffer<int> degrees_;
  PointsView<Metric> points_;

  // Until the first thinning, the metric and the tree are those of the points.
  Metric metric_;
  BallTree tree_;
  typename Metric::Storage storage_;
  Buffer<double> radii_;
  Buffer<Ball> balls_;
  Buffer<double> tops_;
  Buffer<NetCluster> clusters_;
  Buffer<Ellipsoid> shapes_;
  Buffer<int> members_;
  BatchStarts vertex_batch_;
  BatchStarts member_batch_;
};

}  // namespace spancover::SPANCOVER_BACKEND
