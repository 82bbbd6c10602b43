#pragma once

#include "homogenization/methods/result.hpp"
#include "homogenization/sample/phase_conductivities.hpp"

namespace homogenization {

/// A sample with its conductivities, and a result that so far echoes it.
struct OpenSample {
  explicit OpenSample(const Sample& sample) : loaded(load_sample(sample)) {
    result.warnings = loaded->warnings;
    phases = conductivities(sample, *loaded, result.warnings);
    result.size = loaded->size;
    for (const auto& phase : loaded->phases)
      result.fractions.push_back({phase.labels[0], phase.fraction});
  }

  void set_tensor(const Eigen::Matrix3d& k) {
    const int d = loaded->dimension;
    result.tensor.assign(d, std::vector<double>(d));
    for (int i = 0; i < d * d; ++i) result.tensor[i / d][i % d] = k(i / d, i % d);
    // As a difference, so that equal entries give their own value exactly.
    result.k = k(0, 0) + (k(1, 1) - k(0, 0) + (d == 3 ? k(2, 2) - k(0, 0) : 0)) / d;
  }

  std::shared_ptr<const LoadedSample> loaded;
  fem::Conductivities phases;
  Result result;
};

}  // namespace homogenization
