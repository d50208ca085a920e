#pragma once

#include <chrono>

template <class F>
double seconds_for(F work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>{std::chrono::steady_clock::now() - start}.count();
}
