#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "fem/unstructured/mesh_survey.hpp"
#include "homogenization/sample/gmsh_reader.hpp"
#include "homogenization/sample/loaded_sample.hpp"
#include "homogenization/sample/mesh_outline.hpp"
#include "homogenization/sample/sample_file.hpp"

namespace homogenization {
namespace {

void check_geometry(fem::Mesh& mesh) {
  if (!std::ranges::all_of(mesh.nodes, [](const auto& node) { return node.allFinite(); }))
    throw fem::BadMesh("a node's coordinates are not finite");
  if (std::ranges::any_of(mesh.blocks,
                          [&](const auto& block) { return block.order != mesh.blocks[0].order; })) {
    throw fem::BadMesh("it mixes elements of order 1 and 2");
  }
  if (mesh.dimension == 3) return;
  const Eigen::Vector3d sizes = fem::bounding_box(mesh).sizes();
  if (sizes.z() > 1e-9 * sizes.maxCoeff()) {
    throw fem::BadMesh(
        "it has only surfaces, and they leave the x-y plane; mesh its volumes, with gmsh -3");
  }
  for (Eigen::Vector3d& node : mesh.nodes) node.z() = 0;
}

}  // namespace

LoadedSample load_mesh(const Sample& sample) try {
  check_memory(static_cast<double>(std::filesystem::file_size(sample.path)), sample, "reading it");
  check_mesh_outline(first_bytes(sample.path, SIZE_MAX), sample.path);
  LoadedSample loaded;
  auto& mesh = loaded.geometry.emplace<fem::Mesh>(read_with_gmsh(sample.path, loaded.phases));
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
  if (empty > 1e-6) {
    loaded.warnings.push_back(
        fmt::format("{:.4g}% of the box is not meshed, and is taken as an insulator", 100 * empty));
  }
  return loaded;
} catch (const fem::BadMesh& error) {
  throw file_error(sample.path, error.what());
}

}  // namespace homogenization
