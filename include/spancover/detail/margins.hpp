// Every margin for rounding on which the stretch promise rests. Each is applied on the safe side:
// a path is taken to be longer than computed, and a distance shorter. In the derivations u is the
// relative error of one operation: 1.1e-16 in double and 6e-8 in float.
#pragma once

namespace spancover::margin {

/// The relative error of a computed distance, or of a sum or difference of a few. A norm in d
/// dimensions adds d / 4 terms in each of four totals, and errs by at most (d / 4 + 4) u. This
/// covers 30,000 dimensions in the worst case; errors of random sign cover any number.
inline constexpr double distance = 1e-12;
inline constexpr double up = 1 + distance;
inline constexpr double down = 1 - distance;

/// The relative error of a short formula in float: sixteen operations.
inline constexpr float single = 1e-6F;

/// The error of a longer formula in float, whose terms are at most ten times the result's unit. It
/// is also what makes a bridged pair strictly longer than the pair that it rests on.
inline constexpr float formula = 1e-5F;

/// A sweep counts in quanta, 65,000 to its longest path. A tile's float offsets span at most
/// `float_span` of those paths, so each is within 16 * 65,000 u = 0.06 quanta, a length within
/// 0.25, and the formula for the toll within 0.1 more. That leaves half of this margin unused.
inline constexpr float quanta = 1;
inline constexpr float float_span = 16;

/// A frame in space rounds each point's offset from its origin. So a length L, from a point that is
/// at most S from the origin, errs by at most 5 u L + 2 u S. Any other frame errs by 2 u L. This
/// share of L + S covers two such lengths and the sums that compare them, twice over.
inline constexpr float frame = 2e-6F;

/// The longest length in a frame: its square is still a float.
inline constexpr float frame_reach = 1e15F;

/// An ellipsoid's extent is the root of a float form with terms of at most 4, in units of the
/// cluster's radius. The form errs by at most 40 u, which is added under the root.
inline constexpr float form = 4e-6F;

/// The error of a cosine between float directions that were normalised in float.
inline constexpr float cosine = 1e-4F;

/// The error of a sum of up to 900,000 positive terms.
inline constexpr double sum = 1e-10;

/// A cover's certificate compares sums of depths with a distance. They are rounded up at each edge,
/// or are sums of fewer terms than there are vertices, each of which adds an error of u.
constexpr double certificate(int vertices) {
  return vertices > 900'000 ? sum * vertices / 900'000 : sum;
}

/// The oracle promises a distance to 1e-9 of itself. This leaves room for its last three sums.
inline constexpr double oracle = 0.999e-9;

/// What verify allows beyond the stretch: the error of a sum of ten million edges.
inline constexpr double verdict = 1e-9;

/// The length of a line across a mesh: a few roundings of the longest side at each face that it
/// crosses. This covers a million faces, or sides a million times as long as the line.
inline constexpr double unfolding = 1e-9;

/// The spacing of doubles near 1: how far a constructed point can lie from where it was meant to.
inline constexpr double last_place = 0x1p-52;

}  // namespace spancover::margin
