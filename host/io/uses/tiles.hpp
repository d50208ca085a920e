// Several files as one cloud.
#pragma once

#include <spancover/io.hpp>

namespace spancover::io {

/// Puts the second's coordinates in the first's order, if both have the same names. Otherwise warns
/// if a name stands in different places. `files` names the two.
void match_columns(const Dataset& first, Dataset& second, const std::string& files,
                   const WarningCallback& warning);

/// The rows one after another. Throws InputError, with both names, if two tiles do not fit.
Dataset join_tiles(std::vector<Dataset> tiles, std::span<const std::filesystem::path> paths,
                   const WarningCallback& warning);

}  // namespace spancover::io
