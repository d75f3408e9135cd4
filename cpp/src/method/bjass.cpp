#include "plan/joint_screen.hpp"
#include "plan/losses.hpp"
#include "plan/sizes.hpp"
#include "tuning/choice.hpp"

namespace survsel {
namespace detail {
namespace {

Fit run_bjass(Problem& problem, const BjassOptions& options) {
  require_iterations(options.max_iter);
  const Index size = joint_screen_size(problem, options.size, "size");
  Workspace workspace(problem, {}, LossChoice{LossKind::kLeurgans}.factory(problem), 2 * size);
  const auto paths = joint_screen(workspace, size, options.max_iter);
  if (options.size) warn_if_short(problem, length(paths[0][0].features), size);
  return choose(workspace, paths, Criterion::kLast);
}

}  // namespace
}  // namespace detail

Fit bjass(const Design& design, const Outcome& outcome, const BjassOptions& options) {
  return detail::run_method(detail::run_bjass, design, outcome, options);
}

}  // namespace survsel
