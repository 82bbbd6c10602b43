#include <cstdio>

#include "asymptotics/lattice/multipole.hpp"

int main() {
  using namespace asymptotics;
  const double gap = from_fraction(Lattice::sc, 0.3).gap;
  std::printf("%.10f\n", multipole(Lattice::sc, gap, {.conductivity = 10}, 1e-11).k);
}
