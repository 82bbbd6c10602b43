#include "fem/lattice/wigner_seitz.hpp"

#include <Eigen/LU>
#include <cmath>
#include <numbers>
#include <utility>

namespace fem {
namespace {

/// From the sectors in x >= y >= z >= 0, a third of the wedge.
Wedge cubic_wedge(const std::vector<Sector>& fundamental) {
  Wedge wedge{3, 1, {}};
  for (const IntegerPoint order : {IntegerPoint{0, 1, 2}, {1, 0, 2}, {2, 0, 1}}) {
    for (Sector sector : fundamental) {
      for (auto& p : sector.corners) p = {p[order[0]], p[order[1]], p[order[2]]};
      wedge.sectors.push_back(sector);
    }
  }
  return wedge;
}

Sector sector(IntegerPoint centre, IntegerPoint second, IntegerPoint third = {}, int shape = 0) {
  return {{centre, second, third}, shape};
}

double scaled_square_norm(const Wedge& wedge, const IntegerPoint& p) {
  return wedge.y_unit * p[0] * p[0] + p[1] * p[1] + p[2] * p[2];
}

}  // namespace

const Wedge& wedge_of(Lattice lattice) {
  // In the order of Lattice. The first sector of each lies at a contact.
  static const std::array<Wedge, 5> wedges{
      cubic_wedge({sector({1, 0, 0}, {1, 1, 0}, {1, 1, 1})}),
      cubic_wedge({sector({2, 2, 2}, {4, 1, 1}, {4, 2, 0}), sector({2, 2, 2}, {3, 3, 0}, {4, 2, 0}),
                   sector({4, 0, 0}, {4, 1, 1}, {4, 2, 0}, 1)}),
      cubic_wedge({sector({1, 1, 0}, {1, 1, 1}, {2, 0, 0})}),
      Wedge{2, 1, {sector({1, 0, 0}, {1, 1, 0}), sector({0, 1, 0}, {1, 1, 0})}},
      Wedge{2,
            3,
            {sector({2, 0, 0}, {2, 2, 0}), sector({1, 3, 0}, {2, 2, 0}),
             sector({1, 3, 0}, {0, 4, 0})}}};
  return wedges.at(static_cast<std::size_t>(lattice));
}

Eigen::Vector3d Wedge::position(const IntegerPoint& point) const {
  const double unit = std::sqrt(scaled_square_norm(*this, sectors[0].corners[0]));
  return Eigen::Vector3d(point[0] * std::sqrt(y_unit), point[1], point[2]) / unit;
}

double Wedge::log_distance(const IntegerPoint& point) const {
  const double contact = scaled_square_norm(*this, sectors[0].corners[0]);
  return std::log(scaled_square_norm(*this, point) / contact) / 2;
}

double Wedge::volume() const {
  double sum = 0;
  for (const Sector& sector : sectors) {
    Eigen::Matrix3d edges = Eigen::Matrix3d::Identity();
    for (int i = 0; i < dimension; ++i) edges.col(i) = position(sector.corners[i]);
    sum += std::abs(edges.determinant());
  }
  return sum / (dimension == 3 ? 6 : 2);
}

double Wedge::packing() const { return std::numbers::pi / (dimension == 3 ? 12 : 4) / volume(); }

std::vector<Eigen::Matrix3d> Wedge::mirror_images() const {
  std::vector<Eigen::Matrix3d> images;
  for (int bits = 0; bits < (dimension == 3 ? 16 : 4); ++bits) {
    Eigen::Matrix3d image = Eigen::Matrix3d::Identity();
    for (int axis = 0; axis < 3; ++axis) image(axis, axis) = (bits >> axis & 1) != 0 ? -1 : 1;
    if (bits >= 8) image.row(1).swap(image.row(2));
    images.push_back(image);
  }
  return images;
}

IntegerPoint fold(IntegerPoint point) {
  for (int& coordinate : point) coordinate = std::abs(coordinate);
  if (point[1] < point[2]) std::swap(point[1], point[2]);
  return point;
}

}  // namespace fem
