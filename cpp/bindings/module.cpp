#include "bindings.hpp"

PYBIND11_MODULE(_core, module) {
  module.doc() = "The compiled core of survsel. Private: use the estimators.";
  survsel::python::bind_design(module);
  survsel::python::bind_block_source(module);
  survsel::python::bind_outcome(module);
  survsel::python::bind_fit(module);
  survsel::python::bind_methods(module);
}
