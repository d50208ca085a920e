#include "proof/measured_forest.hpp"

namespace spancover {
namespace {

/// The least float above a number that is not negative. Being strictly above, it also makes up for
/// the rounding of the operation in double that gave the number.
float float_above(double value) {
  if (value >= std::numeric_limits<float>::max()) return MeasuredForest::absent;
  const auto nearest = static_cast<float>(value);
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(nearest) + (nearest <= value ? 1 : 0));
}

}  // namespace

MeasuredForest::MeasuredForest(Vertex vertex_count, double unit)
    : places_(vertex_count, -1), depths_(vertex_count + routes_padding, absent), unit_{unit} {
  ancestors_.reserve(vertex_count);
}

void MeasuredForest::add_root(Vertex vertex) {
  places_[vertex] = ancestors_.size();
  depths_[vertex] = 0;
  ancestors_.add(-absent);
}

void MeasuredForest::add_child(Vertex vertex, Vertex parent, double length) {
  assert(places_[parent] >= 0);
  places_[vertex] = ancestors_.size();
  depths_[vertex] = float_above(depths_[parent] + length / unit_);
  ancestors_.add(depths_[parent]);
}

void MeasuredForest::change_unit(double unit) {
  assert(unit <= unit_);
  if (unit == unit_) return;
  // Raising an exponent rounds nothing, short of overflow.
  const int exponent = std::ilogb(unit_) - std::ilogb(unit);
  const auto in_new_unit = [&](float depth) { return std::ldexp(depth, exponent); };
  std::ranges::transform(depths_, depths_.begin(), in_new_unit);
  ancestors_.transform(in_new_unit);
  unit_ = unit;
}

double unit_for(double length) {
  const double normal = std::clamp(length, 0x1p-992, std::numeric_limits<double>::max());
  return std::ldexp(1.0, std::ilogb(normal) & -32);
}

}  // namespace spancover
