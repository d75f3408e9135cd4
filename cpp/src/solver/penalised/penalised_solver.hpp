#pragma once

#include "screen/search.hpp"
#include "solver/limits.hpp"
#include "solver/penalised/penalty.hpp"

namespace survsel::detail {

/// A solution in the making.
struct Iterate : Point {
  /// The loss alone, as a share of that of the model without features.
  double loss_share = 1;
  /// The Gehan solver's smoothing width; 0 before its first use.
  double width = 0;
  /// Coordinate descent's moves at this penalty, and whether the last search found none.
  int moves = 0;
  bool stalled = false;
  /// Set if the objective has no minimum, as with additive hazards, events at time 0 and enough columns.
  bool unbounded = false;
  /// The features that join the working set next.
  Indices entering = {};

  /// The slopes at zero of the last two penalties that it solved, and the earlier one's solution.
  double solved_l1 = 0, earlier_l1 = 0;
  Point earlier = {};

  /// The coefficients as a vector over these sorted features, which include the model's.
  Vector spread_over(const Indices& all) const;
  /// Makes the model that of these coefficients of these features.
  void take_nonzero(const Indices& all, const ConstVectorRef& values);
};

/// Minimises a loss plus a penalty over the columns of a block.
class PenalisedSolver {
 public:
  virtual ~PenalisedSolver() = default;

  /// The solution without features.
  virtual Iterate start() const = 0;
  /// Improves the iterate and says what that took for granted. Returns true once it is final.
  virtual bool advance(Iterate& iterate, const PenaltyTerms& terms, Claim& claim) = 0;
  /// If not, MCP and SCAD are reached by reweighted lassos.
  virtual bool handles_concave() const { return false; }
};

}  // namespace survsel::detail
