#include "screen/grouping.hpp"

#include <cmath>
#include <unordered_map>
#include <unordered_set>

namespace survsel::detail {

double Partition::norm(Index group, const ConstVectorRef& values) const {
  const Span<Index> own = (*this)[group];
  if (own.size() == 1) return std::abs(values[own[0]]);
  double square = 0;
  for (const Index place : own) square += values[place] * values[place];
  return std::sqrt(square);
}

Vector Partition::norms(const ConstVectorRef& values) const {
  if (!joins()) return values.cwiseAbs();
  Vector all(values.size());
  for (Index group = 0; group < size(); ++group) {
    const double own = norm(group, values);
    for (const Index place : (*this)[group]) all[place] = own;
  }
  return all;
}

Grouping::Grouping(const Indices& labels, Vector column_scales)
    : scales(std::move(column_scales)), leaders_(all_positions(scales.size())), next_(scales.size(), -1) {
  struct Open {
    Index last, size;
  };
  std::unordered_map<Index, Open> groups;
  const Indices usable = nonzero(scales);
  count_ = length(usable);
  for (const Index column : labels.empty() ? Indices() : usable) {
    Open& group = groups.try_emplace(labels[column], Open{column, 0}).first->second;
    if (group.size++ == 0) continue;
    leaders_[column] = leaders_[group.last];
    group.last = next_[group.last] = column;
    --count_;
  }
  for (const auto& [label, group] : groups) uneven_ = uneven_ || group.size * count_ != length(usable);
  if (count_ == length(usable)) leaders_ = next_ = {};
}

const Grouping& Grouping::none() {
  static const Grouping alone;
  return alone;
}

Indices Grouping::groups_of(const Indices& features) const {
  if (!joins()) return features;
  Indices groups;
  std::unordered_set<Index> seen;
  for (const Index feature : features) {
    if (seen.insert(group_of(feature)).second) groups.push_back(group_of(feature));
  }
  return groups;
}

Indices Grouping::whole(const Indices& features) const {
  if (!joins()) return features;
  Indices columns;
  for (const Index group : groups_of(features)) {
    for (Index column = group; column >= 0; column = next_[column]) columns.push_back(column);
  }
  return columns;
}

Partition Grouping::partition(const Indices& features) const {
  Indices places = all_positions(length(features)), starts;
  if (!joins()) return {std::move(places), all_positions(length(features) + 1)};
  const auto group_at = [&](Index place) { return group_of(features[place]); };
  std::stable_sort(places.begin(), places.end(), [&](Index a, Index b) { return group_at(a) < group_at(b); });
  for (Index k = 0; k < length(places); ++k) {
    if (k == 0 || group_at(places[k]) != group_at(places[k - 1])) starts.push_back(k);
  }
  starts.push_back(length(places));
  return {std::move(places), std::move(starts)};
}

void Grouping::set_weights(const std::function<double(Index, Index)>& weigh) {
  weights_.setOnes(scales.size());
  Indices sizes(scales.size());
  for (Index column = 0; column < scales.size(); ++column) ++sizes[group_of(column)];
  for (const Index column : nonzero(scales)) weights_[column] = weigh(column, sizes[group_of(column)]);
  heaviest_ = weights_.maxCoeff();
}

Vector Grouping::steepness(const Indices& features, const ConstVectorRef& gradient) const {
  Vector values = joins() ? partition(features).norms(gradient) : Vector(gradient.cwiseAbs());
  if (weights_.size() > 0) values.array() /= pick(weights_, features).array();
  return values;
}

void Grouping::to_steepness(Eigen::Ref<Eigen::VectorXf> gradient) const {
  for (Index group = 0; group < length(next_); ++group) {
    if (leaders_[group] != group || next_[group] < 0) continue;
    double square = 0;
    for (Index j = group; j >= 0; j = next_[j]) square += double{gradient[j]} * gradient[j];
    for (Index j = group; j >= 0; j = next_[j]) gradient[j] = static_cast<float>(std::sqrt(square));
  }
  if (weights_.size() > 0) gradient.array() /= weights_.array().cast<float>();
}

}  // namespace survsel::detail
