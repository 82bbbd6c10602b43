#include "homogenization/output/particle_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace homogenization {
namespace {

using asymptotics::ParticleCell;

/// Every image that reaches into the box along the first `axes` axes; its centre is within it along
/// the rest.
std::vector<asymptotics::Particle> images_in_box(const ParticleCell& cell, int axes) {
  std::vector<asymptotics::Particle> images = cell.particles;
  for (int axis = 0; axis < cell.dimension; ++axis) {
    const double edge = cell.box.at(axis);
    for (std::size_t i = 0, count = images.size(); i < count; ++i) {
      const double x = images[i].centre.at(axis) -=
          edge * std::floor(images[i].centre.at(axis) / edge);
      if (axis >= axes || std::min(x, edge - x) >= images[i].radius) continue;
      images.push_back(images[i]);
      images.back().centre.at(axis) += 2 * x < edge ? edge : -edge;
    }
  }
  return images;
}

/// Along an axis: the voxels within a particle's reach, and their squared distances over its
/// radius.
std::vector<std::pair<std::int64_t, double>> voxels_near(const ParticleCell& cell,
                                                         const asymptotics::Particle& particle,
                                                         int axis, std::int64_t size) {
  std::vector<std::pair<std::int64_t, double>> near;
  for (std::int64_t i = 0; i < size; ++i) {
    const double x = (static_cast<double>(i) + 0.5) / static_cast<double>(size) * cell.box.at(axis);
    const double square =
        axis < cell.dimension ? std::pow((x - particle.centre.at(axis)) / particle.radius, 2) : 0;
    if (square < 1) near.emplace_back(i, square);
  }
  return near;
}

constexpr std::string_view geometry =
    R"(// A periodic cell from homogenize. Mesh it with: gmsh -{dimension} FILE -setnumber size {size:.2g}
SetFactory("OpenCASCADE");
DefineConstant[size = {size:.2g}];
edge[] = {{{edges}}};
{shapes}
slack = 1e-4;
particles[] = BooleanIntersection {{ {solid}{{2:{last}}}; Delete; }} {{ {solid}{{1}}; }};
BooleanFragments {{ {solid}{{1}}; Delete; }} {{ {solid}{{particles[]}}; Delete; }}
matrix[] = {solid}{{:}};
matrix[] -= {{particles[]}};
Physical {solid}("matrix", 1) = {{matrix[]}};
Physical {solid}("particles", 2) = {{particles[]}};

all[] = {face}{{:}};
For axis In {{0:{dimension} - 1}}
  shift[] = {{(axis == 0) * edge[0], (axis == 1) * edge[1], (axis == 2) * edge[2]}};
  low[] = {{}};
  high[] = {{}};
  For i In {{0:#all[] - 1}}
    box[] = BoundingBox {face}{{all[i]}};
    If (box[axis + 3] < slack) low[] += all[i]; EndIf
    If (box[axis] > edge[axis] - slack) high[] += all[i]; EndIf
  EndFor
  For i In {{0:#low[] - 1}}
    box[] = BoundingBox {face}{{low[i]}};
    least = 1e9;
    For j In {{0:#high[] - 1}}
      other[] = BoundingBox {face}{{high[j]}};
      mismatch = 0;
      For k In {{0:5}}
        mismatch += Fabs(other[k] - box[k] - shift[k % 3]);
      EndFor
      If (mismatch < least) least = mismatch; twin = high[j]; EndIf
    EndFor
    Periodic {face}{{twin}} = {{low[i]}} Translate {{shift[0], shift[1], shift[2]}};
  EndFor
EndFor
Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = 12;
Mesh.ElementOrder = 2;
)";

}  // namespace

std::string cell_as_table(const ParticleCell& cell, double matrix) {
  std::string text = std::string(cell.dimension == 3 ? "x,y,z,radius" : "x,y,radius") +
                     (matrix > 0 ? ",conductivity\n" : "\n");
  for (const auto& [centre, radius, material] : cell.particles) {
    text += fmt::format("{},{}", fmt::join(std::span(centre).first(cell.dimension), ","), radius);
    text += matrix > 0 ? fmt::format(",{}\n", matrix * material.conductivity) : "\n";
  }
  return text;
}

std::string cell_as_geometry(const ParticleCell& cell) {
  const bool is_solid = cell.dimension == 3;
  const double unit = cell.box[0];
  std::string shapes = is_solid ? "Box(1) = {0, 0, 0, edge[0], edge[1], edge[2]};\n"
                                : "Rectangle(1) = {0, 0, 0, edge[0], edge[1]};\n";
  int tag = 1;
  double smallest = unit;
  for (const auto& [centre, radius, material] : images_in_box(cell, cell.dimension)) {
    shapes += fmt::format("{}({}) = {{{}, {}, {}, {}}};\n", is_solid ? "Sphere" : "Disk", ++tag,
                          centre[0] / unit, centre[1] / unit, centre[2] / unit, radius / unit);
    smallest = std::min(smallest, radius);
  }
  return fmt::format(
      geometry, fmt::arg("dimension", cell.dimension), fmt::arg("size", 0.4 * smallest / unit),
      fmt::arg("edges",
               fmt::format("1, {}, {}", cell.box[1] / unit, is_solid ? cell.box[2] / unit : 0)),
      fmt::arg("shapes", shapes), fmt::arg("last", tag),
      fmt::arg("solid", is_solid ? "Volume" : "Surface"),
      fmt::arg("face", is_solid ? "Surface" : "Curve"));
}

std::string cell_as_voxels(const ParticleCell& cell, int voxels) {
  const double longest = *std::max_element(cell.box.begin(), cell.box.begin() + cell.dimension);
  std::array<std::int64_t, 3> sizes{1, 1, 1};
  for (int axis = 0; axis < cell.dimension; ++axis)
    sizes.at(axis) = std::max<std::int64_t>(1, std::llround(voxels * cell.box.at(axis) / longest));
  std::string labels(sizes[0] * sizes[1] * sizes[2], '\1');
  for (const asymptotics::Particle& particle : images_in_box(cell, cell.dimension)) {
    const std::array near{voxels_near(cell, particle, 0, sizes[0]),
                          voxels_near(cell, particle, 1, sizes[1]),
                          voxels_near(cell, particle, 2, sizes[2])};
    for (const auto& [z, zz] : near[2]) {
      for (const auto& [y, yy] : near[1]) {
        for (const auto& [x, xx] : near[0]) {
          if (xx + yy + zz < 1) labels[(z * sizes[1] + y) * sizes[0] + x] = '\2';
        }
      }
    }
  }
  const std::string header =
      fmt::format("{{'descr': '|u1', 'fortran_order': False, 'shape': ({})}}",
                  fmt::join(sizes.rend() - cell.dimension, sizes.rend(), ", "));
  return fmt::format("\x93NUMPY\1{0}v{0}{1:<117}\n", '\0', header) +
         labels;  // The header's length, 118, is a v.
}

std::string cell_as_vtu(const ParticleCell& cell) {
  constexpr int around = 24;
  const int rings = cell.dimension == 3 ? around / 2 : 1;
  std::vector<float> points;
  std::vector<int> corners;
  std::vector<int> offsets;
  std::vector<double> radii;
  for (const auto& [centre, radius, material] : images_in_box(cell, 0)) {
    const auto first = static_cast<int>(points.size() / 3);
    for (int i = 0; i < (rings + 1) * around; ++i) {
      const int ring = i / around;
      const double polar = std::numbers::pi * ring / std::max(rings, 2);
      const double turn = 2 * std::numbers::pi * i / around;
      for (const double x : {centre[0] + radius * std::sin(polar) * std::cos(turn),
                             centre[1] + radius * std::sin(polar) * std::sin(turn),
                             rings > 1 ? centre[2] + radius * std::cos(polar) : 0})
        points.push_back(static_cast<float>(x));
      if (ring == rings) continue;
      const int next = ring * around + (i + 1) % around;
      corners.insert(corners.end(),
                     {first + i, first + i + around, first + next + around, first + next});
      offsets.push_back(static_cast<int>(corners.size()));
      radii.push_back(radius);
    }
  }
  constexpr int quadrilateral = 9;
  return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">{}</DataArray></Points>
<Cells><DataArray type="Int32" Name="connectivity" format="ascii">{}</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">{}</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">{}</DataArray></Cells>
<CellData><DataArray type="Float64" Name="radius" format="ascii">{}</DataArray></CellData>
</Piece></UnstructuredGrid></VTKFile>
)",
                     points.size() / 3, offsets.size(), fmt::join(points, " "),
                     fmt::join(corners, " "), fmt::join(offsets, " "),
                     fmt::join(std::vector<int>(offsets.size(), quadrilateral), " "),
                     fmt::join(radii, " "));
}

std::string cell_as_svg(const ParticleCell& cell) {
  const double scale = 400 / std::max(cell.box[0], cell.box[1]);
  std::vector<asymptotics::Particle> images = images_in_box(cell, 2);
  std::ranges::sort(images, {},
                    [](const asymptotics::Particle& particle) { return particle.centre[2]; });
  std::string circles;
  for (const auto& [centre, radius, material] : images) {
    circles += fmt::format(
        "<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{:.2f}\" fill=\"hsl(203,55%,{:.0f}%)\"/>\n",
        scale * centre[0], scale * (cell.box[1] - centre[1]), scale * radius,
        cell.dimension == 3 ? 20 + 60 * centre[2] / cell.box[2] : 65);
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.2f} {1:.2f}" stroke="black" stroke-width="0.6">
<title>{3} {4} at a volume fraction of {5:.4g}</title>
<rect width="100%" height="100%" fill="white"/>
{2}<rect width="100%" height="100%" fill="none" stroke-width="2"/>
</svg>
)",
      scale * cell.box[0], scale * cell.box[1], circles, cell.particles.size(),
      cell.dimension == 3 ? "spheres" : "fibres", cell.fraction());
}

}  // namespace homogenization
