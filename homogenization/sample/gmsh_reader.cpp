#include "homogenization/sample/gmsh_reader.hpp"

#include <fmt/core.h>
#include <gmsh.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <unordered_map>

#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

/// Gmsh, with the file opened under another name: it would also run a script NAME.opt beside it.
class GmshModel {
 public:
  explicit GmshModel(const std::string& path)
      : folder_((std::filesystem::temp_directory_path() / "homogenize-XXXXXX").string()) {
    if (mkdtemp(folder_.data()) == nullptr)
      throw std::runtime_error("cannot make a temporary folder");
    std::filesystem::create_symlink(std::filesystem::absolute(path), folder_ + "/cell.msh");
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.AbortOnError", 0);
  }
  ~GmshModel() {
    gmsh::clear();
    gmsh::finalize();
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }
  GmshModel(const GmshModel&) = delete;
  GmshModel& operator=(const GmshModel&) = delete;

  /// Gmsh's complaint, if any.
  [[nodiscard]] std::string read() const {
    std::string complaint;
    try {
      gmsh::merge(folder_ + "/cell.msh");
    } catch (...) {
      complaint = "unknown error";
    }
    std::string logged;
    gmsh::logger::getLastError(logged);
    return logged.empty() ? complaint : logged;
  }

 private:
  std::string folder_;
};

std::vector<std::string> labels_of(int dimension, int entity, bool has_groups) {
  std::vector<int> groups;
  gmsh::model::getPhysicalGroupsForEntity(dimension, entity, groups);
  if (!has_groups) return {std::to_string(entity)};
  if (groups.empty()) {
    throw fem::BadMesh(fmt::format("its {} {} is in no physical group",
                                   dimension == 3 ? "volume" : "surface", entity));
  }
  std::vector<std::string> labels;
  for (const int group : groups) {
    std::string name;
    gmsh::model::getPhysicalName(dimension, std::abs(group), name);
    if (!name.empty()) labels.push_back(name);
    labels.push_back(std::to_string(std::abs(group)));
  }
  return labels;
}

fem::Mesh::Block blank_block(int type, int phase) {
  std::string name;
  std::vector<double> local;
  int dimension = 0;
  int order = 0;
  int count = 0;
  int corners = 0;
  gmsh::model::mesh::getElementProperties(type, name, dimension, order, count, local, corners);
  const bool is_simplex = corners == dimension + 1;
  if (order < 1 || order > 2 || (!is_simplex && corners != 1 << dimension)) {
    throw fem::BadMesh(
        fmt::format("it has elements of the kind '{}'; use triangles, quadrilaterals, tetrahedra "
                    "or hexahedra of order 1 or 2",
                    name));
  }
  fem::Mesh::Block block{.is_simplex = is_simplex, .order = order, .phase = phase};
  block.reference_nodes.assign(count, Eigen::Vector3d::Zero());
  for (int i = 0; i < count * dimension; ++i) {
    block.reference_nodes[i / dimension][i % dimension] =
        is_simplex ? local[i] : (local[i] + 1) / 2;
  }
  return block;
}

fem::Mesh read_model(std::vector<LoadedSample::Phase>& phases) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 3);
  fem::Mesh mesh{types.empty() ? 2 : 3, {}, {}};
  std::vector<std::size_t> tags;
  std::vector<double> coordinates;
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);
  // By tag: the place in the file, and that in the mesh.
  std::unordered_map<std::size_t, std::pair<std::size_t, int>> nodes;
  for (std::size_t i = 0; i < tags.size(); ++i) nodes[tags[i]] = {i, -1};

  gmsh::vectorpair entities;
  gmsh::vectorpair groups;
  gmsh::model::getEntities(entities, mesh.dimension);
  gmsh::model::getPhysicalGroups(groups, mesh.dimension);
  for (const auto& [dimension, entity] : entities) {
    std::vector<std::vector<std::size_t>> elements;
    std::vector<std::vector<std::size_t>> their_nodes;
    gmsh::model::mesh::getElements(types, elements, their_nodes, dimension, entity);
    if (types.empty()) continue;
    const std::vector<std::string> labels = labels_of(dimension, entity, !groups.empty());
    const auto phase =
        std::ranges::find(phases, labels, &LoadedSample::Phase::labels) - phases.begin();
    if (phase == std::ssize(phases)) phases.push_back({labels, 0});
    for (std::size_t t = 0; t < types.size(); ++t) {
      fem::Mesh::Block& block =
          mesh.blocks.emplace_back(blank_block(types[t], static_cast<int>(phase)));
      block.tags = std::move(elements[t]);
      for (const std::size_t tag : their_nodes[t]) {
        auto& [place, number] = nodes.at(tag);
        if (number < 0) {
          number = static_cast<int>(mesh.nodes.size());
          mesh.nodes.emplace_back(&coordinates[3 * place]);
        }
        block.nodes.push_back(number);
      }
    }
  }
  if (mesh.blocks.empty()) throw fem::BadMesh("it has no surface or volume elements");
  return mesh;
}

}  // namespace

fem::Mesh read_with_gmsh(const std::string& path, std::vector<LoadedSample::Phase>& phases) {
  const GmshModel model(path);
  if (const std::string complaint = model.read(); !complaint.empty()) {
    throw fem::BadMesh("it is damaged; Gmsh says " + quote(complaint));
  }
  return read_model(phases);
}

}  // namespace homogenization
