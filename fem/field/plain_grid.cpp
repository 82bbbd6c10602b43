#include "fem/field/plain_grid.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <new>
#include <ostream>
#include <span>
#include <string>

namespace fem {
namespace {

/// VTK's compressed array: the number of blocks, their size, the size of a shorter last one, each
/// one's compressed size, and the blocks.
void append_compressed(std::span<const std::byte> bytes, std::string& data) {
  constexpr std::uint64_t block = 1U << 20U;
  std::vector<std::uint64_t> header{(bytes.size() + block - 1) / block, block,
                                    bytes.size() % block};
  const std::size_t start = data.size();
  data.resize(start + (3 + header[0]) * sizeof block);
  std::vector<Bytef> packed(compressBound(block));
  for (std::uint64_t from = 0; from < bytes.size(); from += block) {
    uLongf size = packed.size();
    if (compress2(packed.data(), &size, reinterpret_cast<const Bytef*>(&bytes[from]),
                  std::min(block, bytes.size() - from), Z_BEST_SPEED) != Z_OK) {
      throw std::bad_alloc();
    }
    header.push_back(size);
    data.append(reinterpret_cast<const char*>(packed.data()), size);
  }
  std::memcpy(&data[start], header.data(), header.size() * sizeof block);
}

}  // namespace

void PlainGrid::add_point(const Eigen::Vector3d& position, double own_temperature,
                          const Eigen::Vector3d& own_flux) {
  connectivity.push_back(std::ssize(temperature));
  temperature.push_back(static_cast<float>(own_temperature));
  for (int axis = 0; axis < 3; ++axis) {
    points.push_back(static_cast<float>(position[axis]));
    flux.push_back(static_cast<float>(own_flux[axis]));
  }
}

void PlainGrid::close_cell(std::uint8_t vtk_type) {
  offsets.push_back(std::ssize(connectivity));
  types.push_back(vtk_type);
}

void write_vtu(const PlainGrid& grid, std::ostream& out) {
  std::string data;
  const auto array = [&](const char* name, const char* type, int components, const auto& values) {
    std::string tag = fmt::format(
        R"(<DataArray Name="{}" type="{}" NumberOfComponents="{}" format="appended" offset="{}"/>)"
        "\n",
        name, type, components, data.size());
    append_compressed(std::as_bytes(std::span(values)), data);
    return tag;
  };
  out << fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{}Endian" header_type="UInt64"
 compressor="vtkZLibDataCompressor">
<UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
)",
                     std::endian::native == std::endian::little ? "Little" : "Big",
                     grid.temperature.size(), grid.types.size());
  out << "<Points>\n"
      << array("points", "Float32", 3, grid.points) << "</Points>\n<Cells>\n"
      << array("connectivity", "Int64", 1, grid.connectivity)
      << array("offsets", "Int64", 1, grid.offsets) << array("types", "UInt8", 1, grid.types);
  std::string of_points = array("temperature", "Float32", 1, grid.temperature);
  std::string of_cells;
  (grid.flux.size() == grid.points.size() ? of_points : of_cells) +=
      array("flux", "Float32", 3, grid.flux);
  (grid.phase.size() == grid.types.size() ? of_cells : of_points) +=
      array("phase", "Int32", 1, grid.phase);
  out << "</Cells>\n<PointData>\n"
      << of_points << "</PointData>\n<CellData>\n"
      << of_cells << "</CellData>\n</Piece></UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_"
      << data << "\n</AppendedData>\n</VTKFile>\n";
}

}  // namespace fem
