#include <random>

#include "cuda/pipeline.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

constexpr double bridged_stretch = 1.25;
constexpr double swept_range = 0.2;

/// A square with a good spanner, and one small island that has no edge at all.
class IslandScene {
 public:
  IslandScene(const std::vector<double>& rows, bool is_planar, const Graph& edges)
      : rows_{std::span{rows}},
        layout_{cpu::lay_out(executor_, primitives_,
                             cpu::SpaceMetric{rows_.view(), false, is_planar},
                             cpu::identity(executor_, static_cast<int>(rows.size() / 3)))},
        graph_{size(), {}},
        adjacency_{executor_, size()} {
    std::vector<int> numbers(size());
    for (int i = 0; i < size(); ++i) numbers[layout_.names.read(i)] = i;
    std::vector<std::uint64_t> arcs;
    for (const auto& [u, v, weight] : edges.edges) {
      graph_.edges.push_back({numbers[u], numbers[v], weight});
      arcs.push_back(cpu::pack_key(numbers[u], numbers[v]));
      arcs.push_back(cpu::pack_key(numbers[v], numbers[u]));
    }
    std::ranges::sort(arcs);
    const cpu::Buffer<std::uint64_t> keys{std::span<const std::uint64_t>{arcs}};
    adjacency_.insert(layout_.metric, {keys.view(), keys.size()});
  }

  [[nodiscard]] int size() const { return layout_.tree.size; }

  /// The distance up to which bridging claims to have settled the tile that starts at `first`.
  [[nodiscard]] double claimed(int first) const {
    cpu::ScratchPool pool{size(), 1};
    pool.grow();
    const cpu::Scratch scratch = pool.view().of_worker(0);
    cpu::Sweep sweep{adjacency_.view(), scratch, 1 / swept_range, float{bridged_stretch}};
    cpu::Lanes<cpu::SpaceMetric> lanes{};
    lanes.mask = ~cpu::LaneMask{0};
    for (int lane = 0; lane < cpu::lane_count; ++lane) {
      lanes.centre[lane] = first + lane;
      lanes.pack.set(layout_.metric, lane, first + lane);
      sweep.add_source(lane, first + lane);
    }
    sweep.settle();
    const cpu::Ball tile = layout_.tree.ball(cpu::lane_bits, first);
    return cpu::Bridging{layout_.metric, layout_.tree,    lanes,          tile,
                         sweep,          scratch.anchors, bridged_stretch}
        .closed_up_to(0, swept_range);
  }

  /// The shortest pair beyond the range that has neither a short path nor an anchor.
  [[nodiscard]] double truly_open(int first) const {
    double open = unreachable;
    for (int source = first; source < first + cpu::lane_count; ++source) {
      const Row paths = distances_from(graph_, source);
      std::vector<int> anchors;
      for (int vertex = 0; vertex < size(); ++vertex) {
        if (paths[vertex] > 0 && paths[vertex] < bridged_stretch * swept_range)
          anchors.push_back(vertex);
      }
      for (int target = 0; target < size(); ++target) {
        const double gap = layout_.metric.distance(source, target);
        const auto bridges = [&](int anchor) {
          return paths[anchor] <= bridged_stretch * (gap - layout_.metric.distance(anchor, target));
        };
        if (gap >= swept_range && paths[target] > bridged_stretch * gap &&
            std::ranges::none_of(anchors, bridges)) {
          open = std::min(open, gap);
        }
      }
    }
    return open;
  }

 private:
  cpu::Executor executor_;
  cpu::Primitives primitives_;
  cpu::Buffer<double> rows_;
  cpu::Layout<cpu::SpaceMetric> layout_;
  Graph graph_;
  cpu::Adjacency adjacency_;
};

}  // namespace

TEST_CASE("a pack's arcs agree with the scalar ones, out to the antipode") {
  for (const double angle : {0.0, 1e-9, 0.1, 0.7, 1.5, 2.4, 2.6, 3.1, 3.14159265}) {
    const cpu::Position from{1, 0, 0};
    const cpu::Position to{std::cos(angle), std::sin(angle), 0};
    const double expected = detail::arc_distance(from.data(), to.data());
    const double found = cpu::long_arc(std::hypot(to[0] - 1, to[1]), std::hypot(to[0] + 1, to[1]));
    CHECK(std::abs(found - expected) <= 4e-15 * expected);
  }
}

// An island near the edge of the anchors' cones is open or bridged by a hair, at any distance.
TEST_CASE("bridging never passes an open pair, and closes most tiles that have none") {
  constexpr int count = 1008;
  const bool is_planar = GENERATE(true, false);
  const Points square = cloud(count, 2, 1);
  const Spanner edges = build_spanner(square, {.stretch = 1.1});
  std::mt19937_64 random{is_planar ? 1U : 2U};
  std::uniform_real_distribution<double> unit;
  int open_tiles = 0;
  int closable_tiles = 0;
  int closed_tiles = 0;
  for (int trial = 0; trial < 12; ++trial) {
    std::vector<double> rows;
    for (std::size_t i = 0; i < count; ++i) {
      rows.insert(rows.end(), {square.coordinates()[2 * i], square.coordinates()[2 * i + 1], 0});
    }
    const double distance = 2 * std::pow(10, 6 * unit(random) * unit(random));
    const double bearing = 6.283 * unit(random);
    const double rise = is_planar ? 0 : 0.3 + 0.3 * unit(random);
    for (int i = 0; i < 16; ++i) {
      const double turned = bearing + 0.03 * unit(random);
      rows.insert(rows.end(), {0.5 + distance * std::cos(turned), 0.5 + distance * std::sin(turned),
                               distance * rise * (1 + 0.05 * unit(random))});
    }
    const IslandScene scene{rows, is_planar, edges};
    for (int first = trial % 4 * 32; first < scene.size(); first += 128) {
      CAPTURE(is_planar, trial, first);
      const double claimed = scene.claimed(first);
      const double open = scene.truly_open(first);
      CHECK(claimed <= open);
      ++(open < unreachable ? open_tiles : closable_tiles);
      closed_tiles += claimed == unreachable ? 1 : 0;
    }
  }
  CHECK(open_tiles >= 5);
  CHECK(closable_tiles >= 10);
  CHECK(closed_tiles >= 0.8 * closable_tiles);
}

}  // namespace spancover::test
