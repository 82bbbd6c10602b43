#include "fem/unstructured/mesh_periods.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace fem {
namespace {

/// The faces in one plane that has the whole mesh on its inner side.
struct FlatSide {
  Eigen::Vector3d normal;
  double distance;
  Eigen::AlignedBox3d box{};
};

std::vector<FlatSide> flat_sides(const MeshFaces& faces, double closeness) {
  constexpr std::size_t most = 14;  // Those of a truncated octahedron; no cell has more.
  std::vector<FlatSide> sides;
  for (const OuterFace& face : faces.outer) {
    auto side = std::ranges::find_if(sides, [&](const FlatSide& known) {
      return known.normal.dot(face.normal) > 0.999 &&
             std::abs(known.normal.dot(face.centre) - known.distance) < closeness;
    });
    if (side == sides.end()) {
      const double distance = face.normal.dot(face.centre);
      const auto is_beyond = [&](const OuterFace& other) {
        return face.normal.dot(other.centre) > distance + closeness;
      };
      if (std::ranges::any_of(faces.outer, is_beyond)) continue;
      if (sides.size() == most) return {};
      side = sides.insert(side, {face.normal, distance});
    }
    for (const Eigen::Vector3d& corner : face.corners) side->box.extend(corner);
  }
  return sides;
}

Eigen::Matrix3d as_columns(const Points& periods) {
  Eigen::Matrix3d columns = Eigen::Matrix3d::Identity();
  for (Index i = 0; i < std::ssize(periods); ++i) columns.col(i) = periods[i];
  return columns;
}

/// The first of the translations that give all the others in whole steps.
Points basis_among(const Points& translations, int dimension) {
  for (unsigned chosen = 0; chosen < 1U << translations.size(); ++chosen) {
    Points basis;
    for (std::size_t i = 0; i < translations.size(); ++i) {
      if ((chosen >> i & 1U) != 0) basis.push_back(translations[i]);
    }
    if (std::ssize(basis) != dimension) continue;
    if (volume_spanned(basis) <
        1e-3 * basis[0].norm() * basis[1].norm() * (dimension == 3 ? basis[2].norm() : 1))
      continue;
    const Eigen::Matrix3d to_steps = as_columns(basis).inverse();
    const auto is_whole = [&](const Eigen::Vector3d& translation) {
      const Eigen::Array3d steps = to_steps * translation;
      return (steps - steps.round()).abs().maxCoeff() < 1e-3;
    };
    if (std::ranges::all_of(translations, is_whole)) return basis;
  }
  return {};
}

}  // namespace

double volume_spanned(const Points& periods) { return std::abs(as_columns(periods).determinant()); }

Points oblique_periods(const MeshFaces& faces, int dimension) {
  const double closeness = 1e-3 * faces.box.sizes().head(dimension).minCoeff();
  const std::vector<FlatSide> sides = flat_sides(faces, closeness);
  const auto is_upright = [](const FlatSide& side) {
    return side.normal.cwiseAbs().maxCoeff() > 1 - 1e-6;
  };
  if (std::ranges::all_of(sides, is_upright)) return {};
  Points translations;
  for (auto side = sides.begin(); side != sides.end(); ++side) {
    const auto opposite = std::ranges::find_if(sides, [&](const FlatSide& other) {
      return other.normal.dot(side->normal) < -0.999 &&
             (other.box.sizes() - side->box.sizes()).norm() < closeness;
    });
    if (opposite == sides.end()) return {};
    if (opposite < side) continue;
    Eigen::Vector3d translation = side->box.center() - opposite->box.center();
    translation = (translation.array().abs() < 1e-2 * closeness).select(0, translation);
    translations.emplace_back(translation.sum() < 0 ? -translation : translation);
  }
  return basis_among(translations, dimension);
}

Points neighbour_shifts(const Points& periods) {
  constexpr int reach = 2;
  constexpr int choices = 2 * reach + 1;
  const auto count = static_cast<int>(std::lround(std::pow(choices, periods.size())));
  Points shifts;
  for (int code = count / 2 + 1; code < count; ++code) {
    Eigen::Vector3d& shift = shifts.emplace_back(Eigen::Vector3d::Zero());
    int digits = code;
    for (const Eigen::Vector3d& period : periods) {
      shift += (digits % choices - reach) * period;
      digits /= choices;
    }
  }
  return shifts;
}

}  // namespace fem
