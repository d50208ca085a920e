// How each kind of input gets its cover. Nothing below the recipes asks which kind it has.
#pragma once

#include <spancover/tree_cover.hpp>

#include "core/task.hpp"
#include "hubs/settings.hpp"
#include "proof/covers.hpp"
#include "swaps/fewer_trees.hpp"

namespace spancover {

/// Called when the spanner is there, and the trees are to come.
using OnSpanner = std::function<void()>;

TreeCover cover_points(const Input& input, const Options& options, const OnSpanner& on_spanner);
/// For a simple graph or a surface.
TreeCover cover_graph(Input input, const Options& options, const OnSpanner& on_spanner);

/// The options for a spanner that uses this share of the slack.
Options for_spanner(Options options, double share);

/// The steps that both recipes take.
class CoverSteps {
 public:
  CoverSteps(const Instance& instance, HubSettings hubs, const Options& options)
      : instance_{instance},
        hubs_{std::move(hubs)},
        options_{options},
        report_{options.progress},
        swaps_{instance, hubs_.most_degree, options, report_} {
    report_("demands", 0);
  }

  [[nodiscard]] const Reporter& report() const { return report_; }

  void add_hubs(GrowingCover& cover) const;
  /// Trees that should serve nearly all pairs, by a criterion that only guesses.
  [[nodiscard]] std::vector<Forest> candidates(std::unique_ptr<const Criterion> estimate) const;

  /// Hubs for all demands, under the certificate, and then swaps.
  [[nodiscard]] CompleteCover by_hubs() const;
  /// The same for the pairs that are open.
  [[nodiscard]] CompleteCover completed(const PartialCover& partial) const;
  [[nodiscard]] CompleteCover by_hierarchy() const;

 private:
  [[nodiscard]] CompleteCover with_hubs(CertifiedCover&& cover) const;
  /// `partial` has the first trees of `complete`.
  [[nodiscard]] CompleteCover with_fewer_trees(const PartialCover& partial,
                                               CompleteCover complete) const;

  const Instance& instance_;
  const HubSettings hubs_;
  const Options& options_;
  Reporter report_;
  FewerTrees swaps_;
};

}  // namespace spancover
