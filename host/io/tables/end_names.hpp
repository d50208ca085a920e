// The ends of edges are text until all of them prove to be numbers.
#pragma once

#include <unordered_map>

#include "io/dataset/dataset.hpp"
#include "io/dataset/names.hpp"

namespace spancover::io {

/// The number, if the text is just what that number prints as.
std::optional<std::int64_t> as_printed_integer(std::string_view text);

class EndNames {
 public:
  /// Names are numbered as they first appear.
  std::int64_t number_of(std::string name);

  /// The vertices get whole numbers for ids if all the names are such, as 12, 12.0, 1.2e+01 and
  /// 0012 are, or else the names.
  Dataset graph(std::vector<NamedArc> arcs, const ReadOptions& options) &&;

 private:
  std::unordered_map<std::string, std::int64_t> numbers_;
  Names names_;
};

}  // namespace spancover::io
