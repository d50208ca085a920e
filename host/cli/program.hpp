#pragma once

#include <spancover/io.hpp>

namespace spancover::cli {

/// The whole command line. Returns the exit status.
int run_program(int count, const char* const* words, Converter convert = {});

}  // namespace spancover::cli
