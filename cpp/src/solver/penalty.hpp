#pragma once

#include "screen/search.hpp"
#include "survsel/methods.hpp"

namespace survsel::detail {

/// A penalty on standardised coefficients, at one alpha.
struct PenaltyTerms {
  Penalty kind = Penalty::kLasso;
  /// The slope at zero.
  double l1 = 0;
  /// The penalty includes ridge * b^2 / 2.
  double ridge = 0;
  /// MCP and SCAD are flat from gamma * l1 / unit on.
  double gamma = 0;
  /// Loss::unit.
  double unit = 1;

  /// The derivative, without the ridge, at a coefficient of this size.
  double slope(double size) const;

  /// A reweighted lasso: these features have slopes of their own.
  Indices weighted;
  Vector weights;
  /// Whether only those may be in the model.
  bool only_weighted = false;

  /// The slope at zero for each of these sorted features; infinite for one that may not enter.
  Vector slopes(const Indices& features) const;
};

/// A solution in the making.
struct Iterate : Point {
  /// The loss alone, as a share of that of the model without features.
  double loss_share = 1;
  /// The Gehan solver's smoothing width; 0 before its first use.
  double width = 0;
  /// Coordinate descent's moves at this penalty, and whether the last search found none.
  int moves = 0;
  bool stalled = false;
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
