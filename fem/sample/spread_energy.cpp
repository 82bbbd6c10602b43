#include "fem/sample/spread_energy.hpp"

namespace fem {
namespace {

class SpreadVectors final : public QuadraticEnergy {
 public:
  SpreadVectors(const SpreadEnergy& energy, Vector& w, Vector& r)
      : energy_(energy), w_(w), r_(r), p_(Vector::Zero(w.size())), work_(p_) {
    r_.setZero(w.size());
  }

  double recompute_residual() override { return energy_.residual(w_, r_); }
  Products precondition() override {
    energy_.precondition(r_, work_);
    return {energy_.dot(r_, work_)};
  }
  double update_direction(double beta) override {
    p_.head(energy_.own) = work_.head(energy_.own) + beta * p_.head(energy_.own);
    energy_.multiply(p_, work_);
    return energy_.dot(p_, work_);
  }
  void step(double length) override {
    w_ += length * p_;
    r_ -= length * work_;
  }

 private:
  const SpreadEnergy& energy_;
  Vector& w_;
  Vector& r_;
  Vector p_;
  Vector work_;  // z and A p in turn.
};

}  // namespace

IterationResult SpreadEnergy::minimise(Vector& w, Vector& r, const IterationLimits& limits) const {
  SpreadVectors vectors(*this, w, r);
  return conjugate_gradients(vectors, limits);
}

}  // namespace fem
