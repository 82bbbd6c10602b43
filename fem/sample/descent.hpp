#pragma once

namespace fem {

/// An energy E(w) = <(e + grad w) . k (e + grad w)> with the vectors of conjugate gradients:
/// the unknown w, the residual r, the direction p, and one that holds M^-1 r and A p in turn.
class Descent {
 public:
  virtual ~Descent() = default;

  /// Forms r afresh from w, and returns E(w), both from differences.
  virtual double refresh() = 0;
  /// Forms z = M^-1 r, and returns r . z.
  virtual double precondition() = 0;
  /// Sets p = z + beta p, forms A p, and returns p . A p.
  virtual double turn(double beta) = 0;
  /// Adds length p to w, and updates r.
  virtual void step(double length) = 0;
};

struct DescentLimits {
  double tolerance;
  double least_eigenvalue;  ///< Of M^-1 A; a lower bound, or a cautious guess at one.
  double floor;             ///< An energy below this proves that the least one is 0.
};

struct DescentResult {
  double energy;
  double error;  ///< Relative. The least energy lies below `energy`, by no more than this.
  int iterations;
};

/// Conjugate gradients, stopped on the error of the energy, which is k itself. That error is at
/// most phi r.z / least_eigenvalue, with 1 / phi_(n+1) = 1 + beta / phi_n: a form of the
/// Gauss-Radau bound.
[[nodiscard]] DescentResult descend(Descent& problem, const DescentLimits& limits);

}  // namespace fem
