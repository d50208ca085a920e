#include "space/sphere.hpp"

#include <cmath>
#include <utility>

namespace spancover {
namespace {

/// A number as the sum of two doubles, after Dekker.
struct Wide {
  double high;
  double low = 0;
};

Wide exact_sum(double a, double b) {
  const double sum = a + b;
  const double share = sum - a;
  return {sum, (a - (sum - share)) + (b - share)};
}

Wide operator+(Wide a, Wide b) {
  const Wide sum = exact_sum(a.high, b.high);
  return exact_sum(sum.high, sum.low + (a.low + b.low));
}

Wide operator*(Wide a, Wide b) {
  const double product = a.high * b.high;
  return exact_sum(product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
}

Wide operator/(Wide a, double b) {
  const double quotient = a.high / b;
  return exact_sum(quotient, (std::fma(-quotient, b, a.high) + a.low) / b);
}

Wide operator-(Wide a) { return {-a.high, -a.low}; }

/// The sine and the cosine. Whole right angles come off exactly, and a series does the rest.
std::pair<Wide, Wide> sine_and_cosine(double degrees) {
  constexpr Wide radians_per_degree{0.017453292519943295, 2.9486522708701687e-19};
  constexpr int terms = 13;
  int quarters = 0;
  const Wide angle = Wide{std::remquo(degrees, 90.0, &quarters)} * radians_per_degree;
  const Wide square = -(angle * angle);
  Wide sine{1};
  Wide cosine{1};
  for (int k = 2 * terms; k > 0; k -= 2) {
    sine = Wide{1} + sine * square / (k * (k + 1.0));
    cosine = Wide{1} + cosine * square / (k * (k - 1.0));
  }
  std::pair result{sine * angle, cosine};
  for (int i = 0; i < (quarters & 3); ++i) result = {result.second, -result.first};
  return result;
}

}  // namespace

std::array<double, 6> unit_vector(double latitude, double longitude) {
  // A pole is a ring of no measurable size. Its places then get a spanner among themselves, which
  // also holds for a reader whose cosine of 90 degrees is not quite 0.
  constexpr Wide polar_ring{1e-60};
  const auto [z, cosine] = sine_and_cosine(latitude);
  const auto [sine_east, cosine_east] = sine_and_cosine(longitude);
  const Wide ring = cosine.high == 0 ? polar_ring : cosine;
  const Wide x = ring * cosine_east;
  const Wide y = ring * sine_east;
  return {x.high, y.high, z.high, x.low, y.low, z.low};
}

}  // namespace spancover
