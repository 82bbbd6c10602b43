#include "fem/field/plain_grid.hpp"

#include <fmt/core.h>

#include <bit>
#include <ostream>
#include <span>
#include <string>

namespace fem {

void write_vtu(const PlainGrid& grid, std::ostream& out) {
  std::vector<std::span<const std::byte>> blocks;
  std::uint64_t offset = 0;
  const auto array = [&](const char* name, const char* type, int components, const auto& values) {
    blocks.push_back(std::as_bytes(std::span(values)));
    std::string tag = fmt::format(
        R"(<DataArray Name="{}" type="{}" NumberOfComponents="{}" format="appended" offset="{}"/>)"
        "\n",
        name, type, components, offset);
    offset += sizeof offset + blocks.back().size();
    return tag;
  };
  out << fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{}Endian" header_type="UInt64">
<UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
)",
                     std::endian::native == std::endian::little ? "Little" : "Big",
                     grid.temperature.size(), grid.types.size());
  out << "<Points>\n"
      << array("points", "Float32", 3, grid.points) << "</Points>\n<Cells>\n"
      << array("connectivity", "Int64", 1, grid.connectivity)
      << array("offsets", "Int64", 1, grid.offsets) << array("types", "UInt8", 1, grid.types)
      << "</Cells>\n<PointData>\n"
      << array("temperature", "Float32", 1, grid.temperature);
  const std::string flux = array("flux", "Float32", 3, grid.flux);
  const std::string change = "</PointData>\n<CellData>\n";
  out << (grid.flux_is_of_cells ? change + flux : flux + change)
      << array("phase", "Int32", 1, grid.phase)
      << "</CellData>\n</Piece></UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  for (const auto block : blocks) {
    const std::uint64_t size = block.size();
    out.write(reinterpret_cast<const char*>(&size), sizeof size);
    out.write(reinterpret_cast<const char*>(block.data()), static_cast<std::streamsize>(size));
  }
  out << "\n</AppendedData>\n</VTKFile>\n";
}

}  // namespace fem
