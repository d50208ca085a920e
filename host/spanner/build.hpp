#pragma once

#include <spancover/spanner.hpp>

#include "space/ruler.hpp"

namespace spancover {

/// What the pipeline takes beyond the public options.
struct PipelineExtras {
  bool is_draft = false;    ///< See device::Job. A draft's stretch is infinite.
  bool acts_large = false;  ///< For tests: see device::Job.
  const double* rows_on_device = nullptr;
};

/// The spanner of an input that is not a graph. `ruler` is that input's.
Spanner build_metric_spanner(const Input& input, const Ruler& ruler, const Options& options,
                             const PipelineExtras& extras = {});

}  // namespace spancover
