#!/bin/sh
# Writes the meshes in this folder. They are the output of Gmsh 4.8.4 and of meshio.
set -eu
mesh() { # name solid cubes options...
  name=$1 solid=$2 cubes=$3
  shift 3
  gmsh -v 1 -setnumber solid "$solid" -setnumber cubes "$cubes" "-$((2 + solid))" "$@" -o "$name" box.geo
}
for shape in 'triangles 0 0' 'quadrilaterals 0 1' 'tetrahedra 1 0' 'hexahedra 1 1'; do
  set -- $shape
  mesh "$1-22.msh" "$2" "$3" -format msh22
  mesh "$1-41.msh" "$2" "$3" -format msh41
  mesh "$1.inp" "$2" "$3" -format inp
done
mesh hexahedra-22-binary.msh 1 1 -format msh22 -bin
mesh hexahedra-41-binary.msh 1 1 -format msh41 -bin
mesh hexahedra-order2.inp 1 1 -format inp -order 2
mesh triangles-order3-parametric.msh 0 0 -format msh41 -order 3 -save_parametric -save_all
python3 -c 'import meshio; m = meshio.read("tetrahedra-41.msh"); meshio.write_points_cells("tetrahedra-meshio.inp", m.points, [c for c in m.cells if c.type == "tetra"])'
