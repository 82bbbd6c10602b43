#include "fem/numerics/process_tuning.hpp"

#include <cblas.h>
#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>

namespace fem {

void tune_process() {
  openblas_set_num_threads(1);

  constexpr int huge_page = 2 << 20;
  constexpr int reserve = 1 << 30;  // Address space only, until it is touched.
  mallopt(M_MMAP_THRESHOLD, 16 * huge_page);
  mallopt(M_TRIM_THRESHOLD, reserve + 2 * huge_page);
  mallopt(M_TOP_PAD, reserve);
  // Grow the heap once, and advise on what it grew by. Each call may fail without harm.
  if (void* start = std::aligned_alloc(huge_page, huge_page)) {
    madvise(start, reserve, MADV_HUGEPAGE);
    std::free(start);
  }
  mallopt(M_TOP_PAD, huge_page);
}

}  // namespace fem
