// The library's entrances for data on a GPU, each against the CPU. Prints a line for each.
#include <iostream>
#include <spancover/device_metric.hpp>
#include <spancover/spancover.hpp>

namespace {

using namespace spancover;

/// Points on a circle of length 1.
template <class Rows>
struct RingDistance {
  Rows rows;

  SPANCOVER_HD double operator()(int u, int v) const {
    const double gap = std::fabs(rows[2 * u] - rows[2 * v]);
    return std::fmin(gap, 1 - gap) + std::fabs(rows[2 * u + 1] - rows[2 * v + 1]);
  }
};

void compare(const char* name, const Spanner& on_gpu, const Spanner& on_cpu) {
  const bool agrees = on_gpu.backend == Backend::cuda && on_gpu.edges == on_cpu.edges;
  std::cout << name << (agrees && !on_cpu.edges.empty() ? " agrees\n" : " differs\n");
}

}  // namespace

int main() {
  const Points points = generate_points("uniform", 150);
  const DeviceBuffer<double> rows{points.coordinates()};
  const Options on_gpu{.backend = Backend::cuda};
  const Options on_cpu{.backend = Backend::cpu};
  compare("DevicePoints", build_spanner(DevicePoints{rows.begin().get(), points.size(), 2}, on_gpu),
          build_spanner(points, on_cpu));

  const CustomMetric on_host{points.size(),
                             RingDistance<const double*>{points.coordinates().data()}};
  compare("device_metric",
          build_device_spanner(points.size(), RingDistance<DeviceView<double>>{rows.view()}),
          build_spanner(on_host, on_cpu));

  std::vector<float> padded(4 * points.size() - 2, NAN);
  for (Vertex i = 0; i < points.size(); ++i)
    std::ranges::copy(points.row(i), padded.begin() + 4 * i);
  const DeviceBuffer<float> floats{padded};
  const auto strided = DevicePoints::from_floats(floats.begin().get(), points.size(), 2, 4);
  const Spanner expected = build_spanner(Points::from_floats(padded, 2, 4), on_cpu);
  compare("floats", build_spanner(strided, on_gpu), expected);
  compare("on_device", to_host(build_spanner_on_device(strided)), expected);

  try {
    build_spanner(DevicePoints{points.coordinates().data(), points.size(), 2}, on_gpu);
  } catch (const InputError& error) {
    std::cout << error.what() << '\n';
  }
}
