// The readers of graph formats that are not tables.
#pragma once

#include "io/dataset/columns.hpp"

namespace spancover::io {

Dataset read_dimacs(const Source& source);
Dataset read_matrix_market(const Source& source);
Dataset read_tntp(const Source& source);

}  // namespace spancover::io
