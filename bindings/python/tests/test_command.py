"""The command's output, read by other programs."""

import io
import sqlite3
import subprocess

import meshio
import numpy as np
import pytest

from sfccheck._command import COMMAND


def run(*arguments, rows=""):
    return subprocess.run([COMMAND, *arguments], input=rows, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("options", [[], ["--ranges", "5"], ["--scale", "ends"]])
def test_a_condition_in_sql_misses_no_row_of_a_plain_filter(options):
    points = np.random.default_rng(3).uniform((-180, -90), (180, 90), (3000, 2)).round(0)
    grid = ["--level", "12", "--bounds=-180,-90..180,90", *options, "--column", 'my "key"; --', "hilbert"]
    kept = run("locate", "--keep", *grid, "-", rows="lon,lat\n" + "".join(f"{x},{y}\n" for x, y in points))
    database = sqlite3.connect(":memory:")
    database.execute('create table t (x, y, "my ""key""; --")')
    database.executemany("insert into t values (?, ?, ?)", np.loadtxt(io.StringIO(kept), delimiter=",", skiprows=1).tolist())
    condition = run("locate", "--format", "sql", *grid, "-71,-13..100,95")

    def rows(where):
        return set(database.execute(f"select rowid from t where {where}"))

    inside = rows("x between -71 and 100 and y >= -13")
    assert len(inside) > 500
    assert inside <= rows(condition) < rows("true")
    assert options[:1] == ["--ranges"] or inside == rows(condition)


@pytest.mark.parametrize(
    ("curve", "children", "kind", "volume"),
    [
        ("hilbert", 4, "quad", 1),
        ("betaomega", 4, "quad", 1),
        ("sierpinski", 2, "triangle", 1 / 2),
        ("hilbert:d=3", 8, "hexahedron", 1),
        ("t8code-tetrahedron", 8, "tetra", 2**3 / 6),
    ],
)
def test_the_cells_in_a_vtu_file_fill_the_root(tmp_path, curve, children, kind, volume):
    leaves = [(2, key) for key in range(children)] + [(1, key) for key in range(1, children)]
    rows = "level,position\n" + "".join(f"{level},{key}\n" for level, key in leaves)
    run("mesh", "--parts", "2", "-o", tmp_path / "m.vtu", curve, "-", rows=rows)
    mesh = meshio.read(tmp_path / "m.vtu")
    corners = mesh.points[mesh.cells_dict[kind]]
    ends, share = {"quad": ([1, 3], 1), "triangle": ([1, 2], 2), "hexahedron": ([1, 3, 4], 1), "tetra": ([1, 2, 3], 6)}[kind]
    volumes = np.linalg.det((corners[:, ends] - corners[:, :1])[:, :, : len(ends)]) / share
    assert volumes == pytest.approx([volume / children**level for level, _ in leaves])
    assert mesh.cell_data["position"][0].tolist() == [key for _, key in leaves]
    assert mesh.cell_data["part"][0].tolist() == [0] * (children - 1) + [1] * children


def test_a_vtu_file_has_the_points_of_a_coarse_mesh(tmp_path):
    (tmp_path / "m.inp").write_text("*Node\n1,0,0,0\n2,4,0,0\n3,6,2,8\n4,0,2,0\n*Element,type=S4\n1,1,2,3,4\n")
    run("mesh", "--roots", tmp_path / "m.inp", "-o", tmp_path / "m.vtu", "morton", "-", rows="level,position\n1,3\n")
    assert sorted(meshio.read(tmp_path / "m.vtu").points.tolist()) == [[2.5, 1, 2], [3, 2, 4], [5, 1, 4], [6, 2, 8]]
