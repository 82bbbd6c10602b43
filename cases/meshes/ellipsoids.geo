// A periodic cube with one tilted ellipsoid. Mesh it with
//
//   gmsh -3 cases/meshes/ellipsoids.geo
//
// and change any constant below with, for example, -setnumber size 0.06.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.12, long = 0.45, short = 0.25, tilt = Pi / 6];
lx = 1; ly = 1; lz = 1;

Box(1) = {0, 0, 0, lx, ly, lz};
Sphere(2) = {0.5, 0.5, 0.5, short};
If (long != short)
  Dilate {{0.5, 0.5, 0.5}, {long / short, 1, 1}} { Volume{2}; }
EndIf
Rotate {{0, 0, 1}, {0.5, 0.5, 0.5}, tilt} { Volume{2}; }
BooleanFragments { Volume{1, 2}; Delete; } {}  // So that the phases share their surface.
Physical Volume("matrix", 1) = {3};
Physical Volume("particle", 2) = {2};

Include "periodic_box.geo";
Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
