#pragma once

namespace fem {

/// Keeps BLAS on the calling thread, for the whole process. The solver's matrices are too small
/// to gain from more, and its last digits then do not depend on the number of cores.
void use_one_blas_thread();

}  // namespace fem
