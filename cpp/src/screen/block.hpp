#pragma once

#include <cstdint>

#include "design/products.hpp"
#include "loss/loss.hpp"

namespace survsel::detail {

/// The candidate columns of one loss: cached images of standardised columns, in the order of their positions
/// in X. A column's place in that order is its slot.
class Block {
 public:
  Block(const Loss& loss, Index n_columns);

  Index size() const { return length(features_); }
  const Indices& features() const { return features_; }
  const Columns& columns() const { return columns_; }
  bool holds(Index feature) const { return slots_[feature] >= 0; }
  Index slot(Index feature) const { return slots_[feature]; }
  const Vector& image(Index feature) const { return images_[slot(feature)]; }
  Columns columns(const Indices& features) const;

  /// Makes these the features, and returns those that still need `fill`.
  Indices assign(Indices features);
  /// Takes a column of X, as it is stored. Different features may be filled at the same time.
  void fill(Index feature, const ConstVectorRef& column);

  const Loss& loss;
  /// What standardises each column of X; 0 for one that cannot be selected, being constant or kept.
  Vector inverse_scale;

 private:
  Indices features_;
  std::vector<Vector> images_;
  Columns columns_;
  std::vector<std::int32_t> slots_;
};

}  // namespace survsel::detail
