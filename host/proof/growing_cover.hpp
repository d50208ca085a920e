#pragma once

#include "proof/ledger.hpp"

namespace spancover {

/// Spanning trees, and the demands that they leave open by some criterion. With any criterion but
/// the certificate that promises nothing, and the trees are mere candidates. See CertifiedCover.
class GrowingCover {
 public:
  /// No trees, and all connected pairs open.
  GrowingCover(const Instance& instance, std::unique_ptr<const Criterion> criterion);
  GrowingCover& operator=(GrowingCover&&) = delete;

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] std::span<const Forest> trees() const { return trees_; }
  [[nodiscard]] std::span<const Demand> open() const { return open_; }

  /// Hands the open demands to a ledger, which `plant` must take through all its scales, and adds
  /// the ledger's trees. What a loose blob leaves unserved is open again.
  void grow(const std::function<void(Ledger&)>& plant, const Poll& poll);

  /// Closes the demands that any tree serves. They must come from grow(), unfold() or split().
  void audit(const Poll& poll);

  /// For each of the last few trees, demands without which the others serve all that is closed.
  [[nodiscard]] std::vector<std::vector<Demand>> spare_demands() const;

 protected:
  GrowingCover(const Instance& instance, std::unique_ptr<const Criterion> criterion,
               std::vector<Forest> trees, std::vector<Demand> open);
  GrowingCover(GrowingCover&&) = default;

  [[nodiscard]] const Criterion& criterion() const { return *criterion_; }
  /// Returns whether it has closed any.
  bool close_served(const Forest& tree);

  const Instance& instance_;
  std::vector<Forest> trees_;
  std::vector<Demand> open_;
  std::int64_t unclosed_pairs_;  ///< Only what closes a demand lowers it, so none can get lost.

 private:
  std::unique_ptr<const Criterion> criterion_;
  std::size_t first_spare_ = std::numeric_limits<std::size_t>::max();
  std::vector<std::vector<Demand>> spare_;  ///< Of the first growth.
  std::vector<Demand> loose_;               ///< The same.
};

}  // namespace spancover
