#pragma once

#include "asymptotics/membrane/strips.hpp"

namespace asymptotics {

/// A grid of fibres along x (`rows`) and along y (`columns`). In each direction its own fibres
/// conduct in parallel with the laminate of matrix and crossing fibres between them:
///
///   k_xx = stiffness / period + (1 - width / period) * (the columns' mean across).
///
/// A lower bound. It neglects only the crossings, so it is exact for line fibres; its error is
/// O(width^2) at fixed contrast, and O(width) at any.
[[nodiscard]] Diagonal thin_fibre_grid(const Strips& rows, const Strips& columns);

/// The upper bound that the same cuts give in the other order: columns in series.
[[nodiscard]] Diagonal grid_upper_bound(const Strips& rows, const Strips& columns);

/// Rows of short fibres with the pitch P = length + end_gap, each shifted by offset P.
struct ShortFibres {
  double length;
  double end_gap;
  double offset;
};

/// Shear lag: fibres of stiffness S conduct along x, and the matrix between rows only across, with
/// the conductance G = 1 / (period - width + width / (3 across)) per length. Fourier's series of
/// the fibres' temperature, in the waves k_n = 2 pi n / P, gives
///
///   k_xx = 1 - width / period + 1 / period / (1 / S + 1 / (C + P / R)),
///   C = sum_(n != 0) sinc^2(k_n end_gap / 2) / (1 / S + k_n^2 / (4 G sin^2(pi n offset))),
///
/// where R = end_gap (1 / width - 1 / S) is what an end gap adds to its row's resistance. k_yy is
/// the laminate of the matrix and the rows' mean.
///
/// @throws std::invalid_argument unless the fibres conduct at least as well as the matrix.
[[nodiscard]] Diagonal shear_lag(const Strips& rows, const ShortFibres& fibres);

/// A generous measure of shear lag's relative error, from what it leaves out: the flow through the
/// matrix around each fibre's ends, against the transfer along its sides.
[[nodiscard]] double shear_lag_uncertainty(const Strips& rows, const ShortFibres& fibres);
/// Its name in release 0.1.
[[nodiscard]] double shear_lag_doubt(const Strips& rows, const ShortFibres& fibres);

}  // namespace asymptotics
