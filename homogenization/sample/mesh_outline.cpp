#include "homogenization/sample/mesh_outline.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <sstream>

#include "homogenization/sample/sample_file.hpp"

namespace homogenization {

void check_mesh_outline(const std::string& bytes, const std::string& path) {
  std::istringstream head(bytes.substr(0, 100));
  std::string mark;
  std::string version;
  int is_binary = 0;
  head >> mark >> version >> is_binary;
  if (!bytes.starts_with("$MeshFormat") || !(version.starts_with('2') || version == "4.1")) {
    throw file_error(path,
                     "it is not a Gmsh mesh of format 2.2 or 4.1; make one with: gmsh -3 cell.geo");
  }
  if (bytes.find("$EndElements") == std::string::npos)
    throw file_error(path, "it is truncated, or has no elements");
  for (const char* section : {"\n$Nodes", "\n$Elements"}) {
    const std::size_t start = bytes.find('\n', bytes.find(section) + 1) + 1;
    std::array<std::uint64_t, 2> counts{};
    if (version == "4.1" && is_binary == 1) {
      bytes.copy(reinterpret_cast<char*>(counts.data()), sizeof counts, start);
    } else {
      std::istringstream(bytes.substr(start, bytes.find('\n', start) - start)) >> counts[0] >>
          counts[1];
    }
    if (std::max(counts[0], counts[1]) > bytes.size())
      throw file_error(path, "its header claims more nodes or elements than it can hold");
  }
}

}  // namespace homogenization
