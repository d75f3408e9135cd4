// Compiled once per instruction set.
#include "design/simd/cached_products.hpp"
#include "design/simd/column_sweep.hpp"
#include "design/simd/elementary.hpp"
#include "design/simd/row_sweep.hpp"

namespace survsel::detail {

const Kernels SURVSEL_KERNELS = {sweep_rows<double>,
                                 sweep_rows<float>,
                                 sweep_columns<double>,
                                 sweep_columns<float>,
                                 sweep_columns_wide,
                                 genotype_mean,
                                 unpack_genotypes,
                                 add_dots,
                                 add_combination,
                                 add_upper_product,
                                 factorise,
                                 exponentiate,
                                 take_logs};

}  // namespace survsel::detail
