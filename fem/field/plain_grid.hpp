#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <iosfwd>
#include <vector>

namespace fem {

/// An unstructured grid in VTK's own arrays. Unlike deal.II's patches, these take a few bytes a
/// point, which a scan of millions of voxels needs.
struct PlainGrid {
  std::vector<float> points;  ///< Three numbers each.
  std::vector<std::int64_t> connectivity;
  std::vector<std::int64_t> offsets;  ///< Where each cell's points end.
  std::vector<std::uint8_t> types;
  std::vector<float> temperature;   ///< At the points.
  std::vector<float> flux;          ///< Three numbers a point, or a cell.
  std::vector<std::int32_t> phase;  ///< One a point, or a cell.

  /// Adds a point that belongs to the open cell alone.
  void add_point(const Eigen::Vector3d& position, double own_temperature,
                 const Eigen::Vector3d& own_flux);
  void close_cell(std::uint8_t vtk_type);
};

/// With each array appended, and compressed by zlib.
void write_vtu(const PlainGrid& grid, std::ostream& out);

}  // namespace fem
