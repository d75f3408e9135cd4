#include <cstdio>
#include <survsel/survsel.hpp>

int main() {
  // Six subjects in rows, with three features. Each unit of the second doubles the time.
  const std::vector<double> x{0.3, 0, 5, 0.1, 1, 2, 0.4, 2, 7, 0.1, 3, 1, 0.5, 4, 8, 0.9, 5, 2};
  const std::vector<double> time{1, 2, 3, 8, 16, 32};
  const std::vector<std::uint8_t> event{1, 1, 0, 1, 1, 1};
  const auto design = survsel::Design::dense(x.data(), survsel::Layout::row_major(6, 3));

  survsel::SdarOptions options;
  options.size = 1;
  const survsel::Fit fit = survsel::sdar(design, {time, event}, options);
  std::printf("column %td, coefficient %.3f\n", fit.model.support[0], fit.model.coefficients[0]);
  std::printf("median time of row 2: %.1f\n", survsel::predict_time(fit, design)[2]);
}
