#include <random>

#include "cuda/device/job.hpp"
#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace spancover::test {
namespace {

struct Frames {
  std::vector<Points> clouds;
  std::vector<double> rows;
  std::vector<std::int64_t> batch;

  void add(const Points& points) {
    rows.insert(rows.end(), points.coordinates().begin(), points.coordinates().end());
    batch.insert(batch.end(), points.size(), 2 * std::ssize(clouds));
    clouds.push_back(points);
  }

  [[nodiscard]] Spanner build(const Options& options) const {
    return build_batch_spanner({rows, clouds[0].dimension(), clouds[0].metric()}, batch, options);
  }

  /// Each cloud's own part of the graph. No edge may join two.
  [[nodiscard]] std::vector<Graph> split(const Graph& graph) const {
    std::vector<Graph> parts;
    parts.reserve(clouds.size());
    for (const Points& points : clouds) parts.push_back({points.size()});
    for (const auto& [u, v, weight] : graph.edges) {
      if (batch[u] != batch[v]) FAIL("an edge joins two clouds");
      const auto first =
          static_cast<Vertex>(std::ranges::lower_bound(batch, batch[u]) - batch.begin());
      parts[batch[u] / 2].edges.push_back({u - first, v - first, weight});
    }
    return parts;
  }

  void check(const Options& options) const {
    const std::vector<Graph> parts = split(build(options));
    for (std::size_t i = 0; i < parts.size(); ++i) {
      CAPTURE(i);
      CHECK(worst_stretch(parts[i], input_distances(clouds[i])) <= options.stretch * rounding);
    }
  }
};

}  // namespace

TEST_CASE("a batch keeps the stretch in each cloud, at any sizes, scales and overlaps") {
  const int seed = GENERATE(range(0, 12));
  CAPTURE(seed);
  std::mt19937 random(seed);
  const auto metric = std::array{Metric::euclidean, Metric::manhattan, Metric::euclidean,
                                 Metric::great_circle}[seed % 4];
  const int dimension = metric == Metric::great_circle ? 2 : 2 + seed % 3;
  Frames frames;
  for (int i = 0; i < 14; ++i) {
    const int size = std::array{1, 2, 31, 32, 33, 64, 100, 256, 700}[random() % 9];
    const double scale = std::array{1.0, 1.0, 1.0, 1e-7, 40.0}[random() % 5];
    const double grid = std::array{0x1p52, 0x1p52, 4.0}[random() % 3];
    const double shift = random() % 3 == 0 ? 45 : 0;
    const Points plain = cloud(size, dimension, random() % 3);
    std::vector<double> rows;
    for (const double value : plain.coordinates())
      rows.push_back(shift + scale * std::round(value * grid) / grid);
    if (random() % 4 == 0) rows[random() % rows.size()] = NAN;
    frames.add({rows, dimension, metric});
  }
  frames.check(
      {.stretch = seed % 2 == 0 ? 1.25 : 1.6, .effort = seed < 8 ? Effort::low : Effort::normal});
}

TEST_CASE("a batch of awkward shapes, each twice") {
  Frames frames;
  for (const auto& [name, points] : awkward_points()) {
    for (int i = 0; i < 2 && points.dimension() == 2; ++i) frames.add(points);
  }
  frames.check({.effort = Effort::low});
}

TEST_CASE("clouds weigh in a batch about what they do alone, on any number of threads") {
  Frames frames;
  double alone = 0;
  for (int i = 0; i < 5; ++i) {
    frames.add(cloud(1500 + 111 * i, 2, i));
    alone += total_weight(build_spanner(frames.clouds.back()));
  }
  const Spanner together = frames.build({});
  CHECK(total_weight(together) <= 1.02 * alone);
  CHECK(frames.build({.threads = 1}).edges == together.edges);
}

TEST_CASE("a batch of lone points has no edges") {
  CHECK(build_batch_spanner(cloud(70, 2, 0),
                            [] {
                              std::vector<std::int64_t> batch(70);
                              std::iota(batch.begin(), batch.end(), 0);
                              return batch;
                            }())
            .edges.empty());
}

}  // namespace spancover::test
