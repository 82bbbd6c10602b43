#pragma once

#include "fem/membrane/sheet.hpp"

namespace fem {

/// Chooses the seam of a sheet of staggered fibres with a shift, and adds its lines to the sheet's:
/// each is needed at x for the top edge, and at x - shift for the bottom edge.
void add_seam(Sheet& sheet, const MembraneCell& cell);

}  // namespace fem
