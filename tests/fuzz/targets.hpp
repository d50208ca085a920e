#pragma once

#include <string>

/// Gives the bytes to the parser that a folder of corpus/ names. Returns whether it accepted them;
/// any exception but InputError escapes.
bool run_fuzz_target(const std::string& name, std::string bytes);
