#include <fmt/format.h>
#include <gmsh.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <sstream>
#include <unordered_map>

#include "fem/unstructured/mesh_survey.hpp"
#include "homogenization/input/words.hpp"
#include "homogenization/sample/image_source.hpp"
#include "homogenization/sample/loaded_sample.hpp"

namespace homogenization {
namespace {

/// Gmsh runs any other file as a script, trusts the counts in this one, and takes a truncated one
/// for whole.
void check_outline(const Sample& sample) {
  check_memory(static_cast<double>(std::filesystem::file_size(sample.path)), sample, "reading it");
  const std::string bytes = first_bytes(sample.path, SIZE_MAX);
  std::istringstream head(bytes.substr(0, 100));
  std::string mark;
  std::string version;
  int is_binary = 0;
  head >> mark >> version >> is_binary;
  if (!bytes.starts_with("$MeshFormat") || !(version.starts_with('2') || version == "4.1")) {
    throw file_error(sample.path,
                     "it is not a Gmsh mesh of format 2.2 or 4.1; make one with: gmsh -3 cell.geo");
  }
  if (bytes.find("$EndElements") == std::string::npos)
    throw file_error(sample.path, "it is truncated, or has no elements");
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
      throw file_error(sample.path, "its header claims more nodes or elements than it can hold");
  }
}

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
  if (groups.empty())
    throw fem::BadMesh(fmt::format("its {} {} is in no physical group",
                                   dimension == 3 ? "volume" : "surface", entity));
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
  for (int i = 0; i < count * dimension; ++i)
    block.reference_nodes[i / dimension][i % dimension] =
        is_simplex ? local[i] : (local[i] + 1) / 2;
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
  std::unordered_map<std::size_t, std::pair<std::size_t, int>>
      nodes;  // Place in the file, and in the mesh.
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

void check_geometry(fem::Mesh& mesh) {
  if (!std::ranges::all_of(mesh.nodes, [](const auto& node) { return node.allFinite(); }))
    throw fem::BadMesh("a node's coordinates are not finite");
  if (std::ranges::any_of(mesh.blocks,
                          [&](const auto& block) { return block.order != mesh.blocks[0].order; })) {
    throw fem::BadMesh("it mixes elements of order 1 and 2");
  }
  if (mesh.dimension == 3) return;
  const Eigen::Vector3d sizes = fem::bounding_box(mesh).sizes();
  if (sizes.z() > 1e-9 * sizes.maxCoeff())
    throw fem::BadMesh(
        "it has only surfaces, and they leave the x-y plane; mesh its volumes, with gmsh -3");
  for (Eigen::Vector3d& node : mesh.nodes) node.z() = 0;
}

}  // namespace

LoadedSample load_mesh(const Sample& sample) try {
  check_outline(sample);
  LoadedSample loaded{.geometry = fem::Mesh()};
  auto& mesh = std::get<fem::Mesh>(loaded.geometry);
  {
    const GmshModel model(sample.path);
    if (const std::string complaint = model.read(); !complaint.empty())
      throw fem::BadMesh("it is damaged; Gmsh says " + quote(complaint));
    mesh = read_model(loaded.phases);
  }
  check_geometry(mesh);
  loaded.dimension = mesh.dimension;
  const fem::MeshSurvey survey = fem::survey(mesh);
  for (std::size_t p = 0; p < loaded.phases.size(); ++p)
    loaded.phases[p].fraction = survey.fractions[p];
  for (int axis = 0; axis < mesh.dimension; ++axis)
    loaded.size.push_back({std::string(1, "xyz"[axis]), survey.box.sizes()[axis]});

  const double empty = 1 - std::accumulate(survey.fractions.begin(), survey.fractions.end(), 0.0);
  if (survey.pieces > 1) {
    const std::string fault =
        fmt::format("it falls into {} pieces that share no nodes, so no heat can pass between them",
                    survey.pieces);
    if (empty < 0.02) throw fem::BadMesh(fault + "; join the parts with BooleanFragments");
    loaded.warnings.push_back("the mesh: " + fault);
  }
  if (empty > 1e-6)
    loaded.warnings.push_back(
        fmt::format("{:.4g}% of the box is not meshed, and is taken as an insulator", 100 * empty));
  return loaded;
} catch (const fem::BadMesh& error) {
  throw file_error(sample.path, error.what());
}

}  // namespace homogenization
