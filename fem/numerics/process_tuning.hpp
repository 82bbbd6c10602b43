#pragma once

namespace fem {

/// Process-wide settings under which the solvers run fastest; call once, at the start of main.
///
/// - BLAS stays on the calling thread. The matrices are too small to gain from more, and the last
///   digits then do not depend on the number of cores.
/// - malloc keeps freed memory and asks for huge pages: a short solve otherwise spends a third of
///   its time in page faults.
void tune_process();

}  // namespace fem
