import pickle
import struct

import numpy as np
import pytest
import spancover
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist

SQUARE = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n"
PLY = "ply\nformat ascii 1.0\nelement vertex 4\n" + "".join(f"property float {a}\n" for a in "xyz")
CORNERS = np.loadtxt(SQUARE.splitlines())
PLY += "element {} 1\nproperty list int int vertex_indices\nend_header\n" + SQUARE
VTK = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n" + SQUARE
TRIANGLES = CORNERS[[[0, 1, 2], [0, 2, 3]]]


def folded_sheet(count):
    """A square that is folded along x = 0.5. Its geodesics are those of the flat square."""
    random = np.random.default_rng(count)
    side = np.linspace(0, 1, 15)
    lines = [np.c_[np.full(15, x), side] for x in (0, 0.5, 1)]
    lines += [np.c_[side, np.full(15, y)] for y in (0, 1)]
    inner = random.random((count, 2)) * 0.94 + 0.03
    flat = np.unique(np.vstack([*lines, inner[abs(inner[:, 0] - 0.5) > 0.04]]), axis=0)
    x, y = flat.T
    return flat, np.c_[np.minimum(x, 0.5), y, np.maximum(x - 0.5, 0)], Delaunay(flat).simplices


def test_no_answer_is_below_the_geodesic_and_all_keep_the_stretch():
    flat, points, faces = folded_sheet(300)
    cover = spancover.tree_cover(points, 1.1, faces=faces)
    found, truth = cover.distance_block(np.arange(len(flat))), cdist(flat, flat)
    assert (found >= truth * (1 - 1e-9)).all()
    assert (found <= shortest_path(cover.graph.to_scipy()) * 1.1 * (1 + 1e-9)).all()
    assert (shortest_path(cover.graph.to_scipy())[truth > 0] / truth[truth > 0]).mean() <= 1.006
    errors = found[truth > 0] / truth[truth > 0] - 1
    assert errors.mean() <= 0.02 and errors.max() <= 0.2
    assert (cover.distances_from(5) == found[5]).all()
    assert (cover.distance_block([9, 5], [1, 0, 1]) == found[np.ix_([9, 5], [1, 0, 1])]).all()

    line = cover.polyline(0, len(flat) - 1)
    assert np.linalg.norm(np.diff(line, axis=0), axis=1).sum() == pytest.approx(found[0, -1])
    middles = (line[1:] + line[:-1]) / 2
    assert (np.minimum(abs(middles[:, 0] - 0.5), abs(middles[:, 2])) < 1e-9).all()
    copy = pickle.loads(pickle.dumps(cover))
    assert (copy.polyline(0, len(flat) - 1) == line).all() and copy.nearest(points[7]) == 7


def test_a_mesh_with_every_blemish():
    # Vertex 4 repeats 2, 5 is unused, 6 stands on a third face of one edge, and 7 to 9 lie apart.
    points = np.vstack([CORNERS, [[1, 1, 0], [9, 9, 9], [0.5, 0.5, 1]], CORNERS[:3] + 5])
    faces = [[0, 1, 2], [0, 4, 3], [0, 2, 6], [0, 0, 1], [7, 8, 9]]
    cover = spancover.tree_cover(points, 1.01, faces=faces)
    assert cover.nearest([9, 9, 9]) == 9
    row = cover.distances_from(1)
    assert row[[2, 4, 3, 6]] == pytest.approx([1, 1, 2**0.5, 1 + 0.5**0.5])
    assert np.isinf(row[[5, 7]]).all()
    with pytest.raises(ValueError, match="face 1 "):
        spancover.tree_cover(points, faces=[[0, 1, 2], [0, 1, 10]])


def test_a_scan_is_measured_along_itself():
    angles = np.linspace(0, 5, 200)
    ring = np.c_[np.cos(angles), np.sin(angles)]
    cover = spancover.tree_cover(ring, 1.1, metric="geodesic", neighbours=4)
    assert cover.distance(0, 199) == pytest.approx(5, rel=0.01)
    with pytest.warns(UserWarning, match="neighbours="):
        spancover.tree_cover(np.vstack([ring, ring + 9]), metric="geodesic")


MESHES = {
    "a.obj": "".join(f"v {row}\n" for row in SQUARE.splitlines()) + "f 1/1 2//1 -2 4\n",
    "a.off": f"OFF\n4 1 0\n{SQUARE}4 0 1 2 3 255 0 0\n",
    "a.ply": PLY.format("face") + "4 0 1 2 3\n",
    "strip.ply": PLY.format("tristrips") + "5 1 0 2 3 -1\n",
    "a.vtk": VTK + "POLYGONS 1 5\n4 0 1 2 3\n",
    "a.stl": "solid a\n"
    + "".join(
        "facet normal 0 0 1\nouter loop\n"
        + "".join(f"vertex {x} {y} {z}\n" for x, y, z in face)
        + "endloop\nendfacet\n"
        for face in TRIANGLES
    )
    + "endsolid a\n",
    "binary.stl": b"solid".ljust(80)
    + struct.pack("<I", 2)
    + b"".join(struct.pack("<12fH", 0, 0, 1, *face.ravel(), 0) for face in TRIANGLES),
}


@pytest.mark.parametrize("name", MESHES)
def test_each_format_gives_the_square(name, tmp_path):
    content = MESHES[name]
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    points, faces = spancover.read_mesh(tmp_path / name)
    assert (points == CORNERS).all() and faces.shape == (2, 3)
    found = spancover.tree_cover(tmp_path / name, 1.01, metric="geodesic").distance_block(range(4))
    assert found == pytest.approx(cdist(CORNERS, CORNERS))


def test_the_commands(cli, tmp_path):
    (tmp_path / "a.off").write_text(MESHES["a.off"].replace("2 3 255", "2 4 255"))
    assert "line 7" in cli.error("cover", "a.off", "--metric", "geodesic", "-o", "c.spc")
    (tmp_path / "a.off").write_text(MESHES["a.off"])
    cli.run("cover", "a.off", "--metric", "geodesic", "--stretch", 1.1, "-o", "c.spc")
    cli.run("query", "c.spc", "1,0,0.1", "0,1,0", "--polyline", "line.npy")
    assert np.load("line.npy") == pytest.approx(np.array([[1, 0, 0], [0.5, 0.5, 0], [0, 1, 0]]))
    cli.run("export", "c.spc", "--graph", "g.npy")
    assert len(np.load("g.npy")) == 6 and cli.json("verify", "c.spc")["holds"]


def test_files_of_version_2(root):
    surface = spancover.load(root / "tests/data/surface-v2.spc")
    assert surface.distance(1, 3) == pytest.approx(2**0.5) and len(surface.polyline(1, 3)) == 3
    named = spancover.load(root / "tests/data/names-v2.spc")
    assert named.distance(named.nodes.index("oak"), named.nodes.index("ash")) == 4
