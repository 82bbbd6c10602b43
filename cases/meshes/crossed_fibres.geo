// A cross-ply laminate: one fibre along x, and one above it along y. Mesh it with
//
//   gmsh -3 cases/meshes/crossed_fibres.geo
SetFactory("OpenCASCADE");
DefineConstant[size = 0.16, radius = 0.38];
lx = 1; ly = 1; lz = 2;

Box(1) = {0, 0, 0, lx, ly, lz};
Cylinder(2) = {0, 0.5, 0.5, lx, 0, 0, radius};
Cylinder(3) = {0.5, 0, 1.5, 0, ly, 0, radius};
BooleanFragments { Volume{1, 2, 3}; Delete; } {}  // So that the phases share their surfaces.
Physical Volume("resin", 1) = {4};
Physical Volume("warp", 2) = {2};
Physical Volume("weft", 3) = {3};

Include "periodic_box.geo";
Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
