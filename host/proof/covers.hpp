// The states of a cover that carry a promise. Only the proof can make one, or change what it says.
//
//   all pairs ──► CertifiedCover ──finish()──► CompleteCover ──► rows()
//                      ▲                            │ without_last()
//                      └────── PartialCover ◄───────┘
//                               ▲   ▲    ▲
//                     PairCheck ┘   │    └ SwappedCover
//                              ApexTrees
#pragma once

#include <spancover/spanner.hpp>

#include "proof/growing_cover.hpp"
#include "proof/tree_rows.hpp"

namespace spancover {

/// Spanning trees that serve all pairs but those listed.
class PartialCover {
 public:
  [[nodiscard]] const Instance& instance() const { return *instance_; }
  [[nodiscard]] std::span<const Forest> trees() const { return trees_; }
  [[nodiscard]] std::span<const Pair> open() const { return open_; }

 private:
  friend class CertifiedCover;
  friend class CompleteCover;
  friend class SwappedCover;
  friend class PairCheck;
  friend class ApexTrees;

  PartialCover(const Instance& instance, std::vector<Forest> trees, std::vector<Pair> open)
      : instance_{&instance}, trees_{std::move(trees)}, open_{std::move(open)} {}

  const Instance* instance_;
  std::vector<Forest> trees_;
  std::vector<Pair> open_;
};

/// Spanning trees that serve every pair; at least one.
class CompleteCover {
 public:
  [[nodiscard]] std::span<const Forest> trees() const { return trees_; }
  [[nodiscard]] int size() const { return count_of(trees_); }

  /// As GrowingCover::spare_demands().
  [[nodiscard]] std::span<const std::vector<Demand>> spare_demands() const { return spare_; }
  /// `count` is at most the number of those lists.
  [[nodiscard]] PartialCover without_last(int count) const;

  /// `spanner` is the one that the instance was made from, followed by the edges that were added.
  [[nodiscard]] TreeRows rows(const Graph& spanner) &&;

 private:
  friend class CertifiedCover;
  friend class PairCheck;

  CompleteCover(const Instance& instance, std::vector<Forest> trees,
                std::vector<std::vector<Demand>> spare)
      : instance_{&instance}, trees_{std::move(trees)}, spare_{std::move(spare)} {}

  const Instance* instance_;
  std::vector<Forest> trees_;
  std::vector<std::vector<Demand>> spare_;
};

/// A cover that grows under the certificate.
class CertifiedCover final : public GrowingCover {
 public:
  /// No trees, and all connected pairs open.
  explicit CertifiedCover(const Instance& instance);
  explicit CertifiedCover(PartialCover partial);

  // For a method that makes whole trees, one at a time. Each throws ResourceError if more than
  // `limit` demands would be open.

  /// Turns all open pairs into demands that a tree could serve.
  void unfold(std::int64_t limit, const Poll& poll);
  /// Halves every open demand so many times over.
  void split(int splits, std::int64_t limit, const Poll& poll);

  struct Offered {
    bool is_kept;
    bool fails_single_target;
  };

  /// Closes the demands that a tree serves, and keeps it if there are any. It was made for the open
  /// demand `target`. That is halved first, or if it is a single pair, measured without any loss.
  Offered offer(Forest tree, int target, std::int64_t limit);

  /// Throws unless the closed pairs are all that were open at the start.
  CompleteCover finish() &&;

 private:
  [[nodiscard]] std::vector<Demand> released(std::vector<Demand> waiting,
                                             std::vector<Demand> put_off, int splits,
                                             std::int64_t limit, const Poll& poll) const;
};

/// The one row of a TreeCover, if a spanner is a forest that has the stretch by its own promise.
std::optional<std::vector<Vertex>> parents_if_own_cover(const Spanner& spanner, double stretch);

}  // namespace spancover
