#pragma once

#include "fem/unstructured/mesh_faces.hpp"

namespace fem {

/// The volume, or in 2D the area, that periods span.
[[nodiscard]] double volume_spanned(const Points& periods);

/// The periods of a sheared, hexagonal or other cell that fills space: its flat sides come in pairs
/// that are translates of each other, and those translations form a lattice. Nothing for a box, or
/// for any other shape.
[[nodiscard]] Points oblique_periods(const MeshFaces& faces, int dimension);

/// The translations to all nearby cells, one of each opposite pair.
[[nodiscard]] Points neighbour_shifts(const Points& periods);

}  // namespace fem
