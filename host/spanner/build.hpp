#pragma once

#include <spancover/spanner.hpp>

#include "cuda/device/job.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// What is known of an input's rows, beside their distances.
struct RowLayout {
  std::vector<Vertex> cloud_starts{};  ///< As in a Job.
  const double* rows_on_device = nullptr;
};

device::Job job_for(const Options& options, Vertex size, device::PaceRule pace);

Spanner build_any_spanner(const Input& input, const Options& options, const RowLayout& layout);

/// The spanner of an input that is not a graph. `ruler` is that input's. Its stretch is infinite if
/// the pace makes no promise.
Spanner build_metric_spanner(const Input& input, const Ruler& ruler, const Options& options,
                             device::PaceRule pace, const RowLayout& layout = {});

}  // namespace spancover
