// Writes the answers of searches: rows of vertices and then distances.
#pragma once

#include <fmt/compile.h>
#include <fmt/ranges.h>

#include "core/numbers.hpp"
#include "io/clouds/npy.hpp"
#include "io/files/binary.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {

/// Text has ids, and .npy positions.
template <class Real>
class RowWriter {
 public:
  RowWriter(const std::string& path, VertexIds ids, const std::vector<std::string>& names,
            std::size_t rows)
      : format_{io::require_table_format(path)},
        gap_{format_ == ".csv" ? ',' : ' '},
        ids_{std::move(ids)},
        out_{path} {
    if (is_array())
      out_.write(io::npy_header(sizeof(Real) == 4 ? "<f4" : "<f8", rows, count_of(names)));
    if (format_ == ".csv") out_.print("{}\n", fmt::join(names, ","));
  }

  void add(std::initializer_list<Vertex> vertices, std::span<const Real> distances) {
    if (is_array()) {
      for (const Vertex vertex : vertices) out_.write(io::bytes_of_one(static_cast<Real>(vertex)));
      return out_.write(io::bytes_of(distances));
    }
    line_.clear();
    for (const Vertex vertex : vertices)
      (line_ += vertex != no_vertex ? io::as_field(ids_, vertex, gap_)
                : gap_ == ','       ? ""
                                    : "-") += gap_;
    for (const Real distance : distances)
      fmt::format_to(std::back_inserter(line_), FMT_COMPILE("{}{}"), distance, gap_);
    line_.back() = '\n';
    out_.write(line_);
  }

  void commit() { out_.commit(); }

 private:
  [[nodiscard]] bool is_array() const { return format_ == ".npy"; }

  std::string format_;
  char gap_;
  VertexIds ids_;
  io::OutputFile out_;
  std::string line_;
};

/// `fill(some sources, their rows)` gets `step` sources at a time, so the table need not fit in
/// memory.
template <class Real, class F>
void write_distance_table(const std::string& path, const VertexIds& ids,
                          std::span<const Vertex> sources, std::span<const Vertex> targets,
                          std::size_t step, F fill) {
  const bool is_array = io::require_table_format(path) == ".npy";
  std::vector<std::string> names(is_array ? 0 : 1, "from");
  for (const Vertex target : targets) names.push_back(io::as_field(ids, target, ','));
  RowWriter<Real> out{path, ids, names, sources.size()};
  std::vector<Real> block;
  for (std::size_t first = 0; first < sources.size(); first += step) {
    const auto part = sources.subspan(first, std::min(step, sources.size() - first));
    block.resize(part.size() * targets.size());
    fill(part, std::span{block});
    for (std::size_t i = 0; i < part.size(); ++i) {
      const auto row = std::span{block}.subspan(i * targets.size(), targets.size());
      is_array ? out.add({}, row) : out.add({part[i]}, row);
    }
  }
  out.commit();
}

}  // namespace spancover::cli
