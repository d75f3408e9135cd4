#include "survival/curves.hpp"

#include "bindings.hpp"

namespace survsel::python {

void bind_curves(py::module_& module) {
  using Values = const Array<double>&;
  py::enum_<Effect>(module, "Effect").value("log_time", Effect::kLogTime).value("hazard", Effect::kHazard);
  module.def("survival_at", [](Effect effect, Values x, Values y, Values predictors, Values times) {
    return array_of(detail::survival_at(effect, span_of(x), span_of(y), span_of(predictors), span_of(times)));
  });
  module.def("quantile_times", [](Effect effect, Values x, Values y, Values predictors, double quantile) {
    return array_of(detail::quantile_times(effect, span_of(x), span_of(y), span_of(predictors), quantile));
  });
}

}  // namespace survsel::python
