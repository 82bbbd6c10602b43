#include <utility>

#include "homogenization/input/helper_program.hpp"
#include "homogenization/mesh/raw_mesh.hpp"

namespace homogenization {

RawMesh read_with_meshio(const std::string& format, const std::string& path) {
  // Gives the mesh back in Gmsh's format. The names of the arrays get a mark, or its writer would
  // take some for its own tags.
  const std::string script = R"(
import contextlib, io
import numpy as np
said = io.StringIO()
with contextlib.redirect_stderr(said), contextlib.redirect_stdout(said):
    mesh = getattr(meshio, sys.argv[2]).read(sys.argv[1])
if "cannot handle" in said.getvalue():  # It has left elements out.
    sys.exit(" ".join(said.getvalue().split()))
fewer = {"wedge18": ("wedge15", 15), "pyramid14": ("pyramid13", 13)}  # It has no order for the rest.
cells = [(fewer[c.type][0], c.data[:, :fewer[c.type][1]]) if c.type in fewer else (c.type, c.data) for c in mesh.cells]
for kind, _ in cells:
    if kind not in meshio.gmsh.meshio_to_gmsh_type:
        sys.exit(f"cells of the kind '{kind}' are not read")
data = {"_" + name: [np.ravel(part).astype(float) for part in parts] for name, parts in mesh.cell_data.items()
        if all(np.size(part) == len(part) for part in parts)}
meshio.gmsh.write("/dev/stdout", meshio.Mesh(mesh.points.astype(float), cells, cell_data=data), "2.2")
)";
  RawMesh mesh = read_msh(read_with_python("meshio", "python3-meshio", script, path, format), path);
  for (auto& [name, values] : std::exchange(mesh.arrays, {}))
    mesh.arrays[name.substr(1)] = std::move(values);
  mesh.labels_are.clear();
  mesh.label_sets.assign(mesh.label_sets.size(), {"1"});
  return mesh;
}

}  // namespace homogenization
