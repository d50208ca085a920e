#include "spanner/batch.hpp"

#include <fmt/format.h>

#include <spancover/error.hpp>

namespace spancover {

std::vector<Vertex> cloud_starts(std::span<const std::int64_t> batch, Vertex rows) {
  if (std::ssize(batch) != rows) {
    throw InputError{fmt::format(
        "`batch` has length {}, but there are {} points, and it needs the cloud of each",
        batch.size(), rows)};
  }
  if (rows > 0 && batch[0] < 0)
    throw InputError{
        fmt::format("`batch` numbers the clouds from 0, but starts with {}", batch[0])};
  std::vector<Vertex> starts{0};
  for (Vertex row = 1; row < rows; ++row) {
    if (batch[row] < batch[row - 1]) {
      throw InputError{
          fmt::format("`batch` must be in rising order, but row {} has cloud {} after cloud {}; "
                      "sort the points by it",
                      row, batch[row], batch[row - 1])};
    }
    if (batch[row] > batch[row - 1]) starts.push_back(row);
  }
  starts.push_back(rows);
  return starts;
}

}  // namespace spancover
