#include "tuning/workspace.hpp"

#include <algorithm>

#include "runtime/require.hpp"

namespace survsel::detail {
namespace {

std::vector<std::unique_ptr<Loss>> make_losses(const Cohort& whole, const std::vector<Split>& splits,
                                               const Workspace::LossFactory& make_loss) {
  std::vector<std::unique_ptr<Loss>> losses(splits.size() + 1);
  parallel_for(length(losses), kHeavyWork,
               [&](Index k) { losses[k] = make_loss(k == 0 ? whole : splits[k - 1].train); });
  return losses;
}

template <class Base>
std::vector<Base*> pointers(const std::vector<std::unique_ptr<std::remove_const_t<Base>>>& owners) {
  std::vector<Base*> plain(owners.size());
  for (Index k = 0; k < length(owners); ++k) plain[k] = owners[k].get();
  return plain;
}

Model sorted_model(std::vector<std::pair<Index, double>> terms, double intercept) {
  std::sort(terms.begin(), terms.end());
  Model model;
  for (const auto& [feature, coefficient] : terms) {
    model.support.push_back(feature);
    model.coefficients.push_back(coefficient);
  }
  model.intercept = intercept;
  return model;
}

}  // namespace

RawColumns::RawColumns(const Storage& storage, const Points& points) {
  for (const Point& point : points) features_.insert(features_.end(), point.features.begin(), point.features.end());
  features_ = distinct(std::move(features_));
  values_ = storage.gather_many(features_);
}

Matrix::ConstColXpr RawColumns::column(Index feature) const { return values_.col(place_of(feature, features_)); }

Workspace::Workspace(Problem& problem, std::vector<Split> folds, const LossFactory& make_loss, Index size)
    : problem(problem),
      splits(std::move(folds)),
      budget_(problem, length(splits) + 1, size),
      losses_(make_losses(problem.cohort, splits, make_loss)),
      screen_(problem, pointers<const Loss>(losses_), budget_) {
  for (const Index k : losses_[0]->redundant_kept) {
    problem.warnings.push_back(text("kept column ", problem.column_name(problem.options.keep[k]),
                                    " is constant or collinear with earlier kept columns; its coefficient is 0"));
  }
}

double Workspace::steepest_gradient(Index position) {
  const Vector steepness = block(position).steepness(loss(position).null_residual());
  return steepness.size() > 0 ? steepness.maxCoeff() : 0;
}

std::vector<Points> Workspace::run(const std::function<std::unique_ptr<Search>(Index)>& make_search) {
  std::vector<std::unique_ptr<Search>> searches(size());
  for (Index k = 0; k < size(); ++k) searches[k] = make_search(k);
  screen_.run(pointers<Search>(searches));
  if (searches[0]) end = searches[0]->end();
  std::vector<Points> paths(size());
  for (Index k = 0; k < size(); ++k) {
    if (searches[k]) paths[k] = std::move(searches[k]->points);
  }
  return paths;
}

void Workspace::for_each_model(Index position, const Points& points, const ModelVisitor& visit) {
  const RawColumns raw(problem.storage, points);
  for (Index k = 0; k < length(points); ++k) {
    check_interrupt();
    std::vector<std::pair<Index, double>> terms;
    Columns columns;
    Vector coefficients = points[k].coefficients;
    for (Index j = 0; j < coefficients.size(); ++j) {
      const Index feature = points[k].features[j];
      coefficients[j] *= block(position).inverse_scale[feature];
      terms.emplace_back(feature, coefficients[j]);
      columns.push_back(raw.column(feature).data());
    }
    Vector predictor = Vector::Zero(problem.cohort.rows());
    add_combination(columns, coefficients, predictor);
    const Vector& change = points[k].response_change;
    const Offset offset =
        loss(position).offset(change.size() > 0 ? Vector(predictor - change) : predictor, points[k].kept);
    add_combination(columns_of(problem.kept), offset.coefficients, predictor);
    predictor.array() += offset.intercept;
    for (Index j = 0; j < offset.coefficients.size(); ++j) {
      terms.emplace_back(problem.options.keep[j], offset.coefficients[j]);
    }
    visit(k, sorted_model(std::move(terms), offset.intercept), predictor);
  }
}

}  // namespace survsel::detail
