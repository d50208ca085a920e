// A metric of your own as a device functor: points on a flat torus.
#include <iostream>
#include <spancover/device_metric.hpp>
#include <spancover/spancover.hpp>

/// `Rows` is a DeviceView for the pipeline, and a host pointer for the check.
template <class Rows>
struct TorusDistance {
  Rows rows;

  SPANCOVER_HD double operator()(int u, int v) const {
    double square = 0;
    for (int axis = 0; axis < 2; ++axis) {
      const double gap = std::fabs(rows[2 * u + axis] - rows[2 * v + axis]);
      const double wrapped = std::fmin(gap, 1 - gap);
      square += wrapped * wrapped;
    }
    return std::sqrt(square);
  }
};

int main() {
#ifdef __CUDACC__
  if (!spancover::cuda_is_usable()) {
    std::cout << "There is no usable GPU. Compile this file as C++ to run it on the CPU.\n";
    return 0;
  }
#endif
  const spancover::Points points = spancover::generate_points("uniform", 2000);
  const spancover::DeviceBuffer<double> rows{points.coordinates()};
  const spancover::Spanner spanner = spancover::build_device_spanner(
      points.size(), TorusDistance<spancover::DeviceView<double>>{rows.view()}, {.stretch = 1.2});

  const spancover::CustomMetric on_host{points.size(),
                                        TorusDistance<const double*>{points.coordinates().data()}};
  const spancover::Verdict verdict = spancover::verify(on_host, spanner, 1.2);
  std::cout << spanner.edges.size() << " edges, worst stretch " << verdict.worst_stretch << '\n';
  return verdict.holds ? 0 : 1;
}
