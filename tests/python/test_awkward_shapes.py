"""Meshes as exporters and scanners make them, and graphs that are far from grids."""

import base64
import struct
import zlib

import networkx
import numpy as np
import pytest
import spancover
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import ConvexHull, Delaunay
from scipy.spatial.distance import cdist

SQUARE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], float)
HALVES = np.array([[0, 1, 2], [0, 2, 3]])


def grid(columns, rows):
    x, y = np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 1, rows))
    low = np.arange(x.size).reshape(x.shape)[:-1, :-1].ravel()
    faces = np.r_[
        np.c_[low, low + 1, low + columns + 1], np.c_[low, low + columns + 1, low + columns]
    ]
    return np.c_[x.ravel(), y.ravel(), 0 * x.ravel()], faces


def distances(points, faces, sources):
    return dijkstra(spancover.surface_graph(points, faces).to_scipy(), indices=sources)


def check_ratios(found, truth, most=1.1):
    ratios = found[truth > 0] / truth[truth > 0]
    assert ratios.min() >= 1 - 1e-9 and ratios.mean() <= 1.015 and ratios.max() <= most


@pytest.mark.parametrize("shape", [(300, 2), (200, 12), (50, 50)])
@pytest.mark.parametrize("turn", [1e-9, 4])
def test_a_sheet_and_a_rolled_one_against_their_unfolding(shape, turn):
    flat, faces = grid(*shape)
    step = turn / (shape[0] - 1)
    radius = 1 / (shape[0] - 1) / (2 * np.sin(step / 2))
    angles = flat[:, 0] * turn
    points = np.c_[radius * np.sin(angles), flat[:, 1], 2 * radius * np.sin(angles / 2) ** 2]
    sources = np.arange(0, len(flat), 97)
    check_ratios(distances(points, faces, sources), cdist(flat[sources], flat))


def test_slivers_against_the_plane():
    inner = np.random.default_rng(0).random((2000, 2))
    flat = np.r_[SQUARE[:, :2], inner]
    points = np.c_[flat * [1, 50], np.zeros(len(flat))]
    check_ratios(distances(points, Delaunay(flat).simplices, range(20)), cdist(points[:20], points))


@pytest.mark.parametrize("apex", ["centre", "corner"])
def test_lines_cross_a_fan_of_thousands_of_triangles(apex):
    rim = np.arange(1, 5000)
    angles = np.linspace(0, 2 * np.pi, 5000, endpoint=False)
    points = np.c_[np.cos(angles), np.sin(angles), 0 * angles]
    faces = np.c_[0 * rim, rim, np.roll(rim, -1)]
    if apex == "centre":
        points[0] = 0
    else:
        faces = faces[:-1]
    sources = np.arange(0, 5000, 313)
    check_ratios(distances(points, faces, sources), cdist(points[sources], points), most=1.04)


def test_lines_cross_the_caps_and_the_wall_of_a_fine_cylinder():
    count = 2000
    low = np.arange(count)
    following, angles = np.roll(low, -1), 2 * np.pi * low / count
    ring = np.c_[np.cos(angles), np.sin(angles), 0 * angles]
    points = np.r_[ring, ring + np.array([0, 0, 1]), [[0, 0, 0]]]
    wall = np.r_[
        np.c_[low, following, following + count], np.c_[low, following + count, low + count]
    ]
    found = distances(points, np.r_[wall, np.c_[0 * low + 2 * count, following, low]], 0)
    check_ratios(found[:count], cdist(ring[:1], ring)[0], most=1.04)
    found = distances(points[:-1], wall, 0)
    around = np.minimum(low, count - low) * np.linalg.norm(ring[1] - ring[0])
    check_ratios(found, np.r_[around, np.hypot(1, around)], most=1.04)


def test_a_curved_mesh_against_an_exact_solver():
    geodesic = pytest.importorskip("pygeodesic.geodesic")
    points = spancover.generate("sphere", 3000)
    faces = ConvexHull(points).simplices
    points *= [1, 0.3, 4]
    exact = geodesic.PyGeodesicAlgorithmExact(points, faces).geodesicDistances(np.array([0]))[0]
    check_ratios(distances(points, faces, 0), exact)


def test_seams_and_junctions_are_joined_but_close_sheets_are_not():
    both = np.r_[HALVES, HALVES + 4]
    with pytest.warns(UserWarning, match="join"):
        found = distances(np.r_[SQUARE, SQUARE + np.array([1 + 1e-9, 0, 0])], both, 0)
    assert found[5] == pytest.approx(2)
    with pytest.warns(UserWarning, match="join"):
        found = distances(np.r_[SQUARE, SQUARE / 2 + np.array([1, 0.25, 0])], both, 0)
    assert found[4] == pytest.approx(np.hypot(1, 0.25))
    assert np.isinf(distances(np.r_[SQUARE, SQUARE + np.array([0, 0, 1e-9])], both, 0)[4:]).all()


def test_scale():
    points, faces = grid(5, 4)
    for scale in 1e-80, 1e78:
        found = distances(points * scale, faces, 0) / scale
        assert found == pytest.approx(distances(points, faces, 0), rel=1e-6)
    with pytest.raises(ValueError, match="1e-150"):
        distances(points * 1e-170, faces, 0)


def gifti():
    def array(intent, kind, values):
        data = base64.b64encode(zlib.compress(values.tobytes())).decode()
        return (
            f'<DataArray Intent="NIFTI_INTENT_{intent}" DataType="NIFTI_TYPE_{kind}" '
            f'ArrayIndexingOrder="RowMajorOrder" Dimensionality="2" Dim0="{len(values)}" Dim1="3" '
            f'Encoding="GZipBase64Binary" Endian="LittleEndian"><Data>{data}</Data></DataArray>'
        )

    arrays = array("POINTSET", "FLOAT32", SQUARE.astype("<f4")) + array(
        "TRIANGLE", "INT32", HALVES.astype("<i4")
    )
    return f'<?xml version="1.0"?>\n<GIFTI Version="1.0">{arrays}</GIFTI>'.encode()


def freesurfer():
    start = b"\xff\xff\xfecreated by a test\n\n" + struct.pack(">2i", 4, 2)
    return start + SQUARE.astype(">f4").tobytes() + HALVES.astype(">i4").tobytes()


VTK = (
    b"# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\n"
    b"FIELD FieldData 1\nname 1 1 string\nplate\nPOINTS 8 float\n"
    b"0 0 0 1 0 0 1 1 0 0 1 0 .5 0 0 1 .5 0 .5 1 0 0 .5 0\n"
    b"CELLS 1 9\n8 0 1 2 3 4 5 6 7\nCELL_TYPES 1\n23\n"
)
FILES = {
    "a.gii": (gifti(), 2**0.5),
    "lh.pial": (freesurfer(), 2**0.5),
    "quadratic.vtk": (VTK, 2**0.5),
    "lines.obj": (b"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nl 2 3 4\n", 2),
    "a.swc": (b"# cell\n1 1 0 0 0 1 -1\n2 3 1 0 0 1 1\n3 3 1 1 0 1 2\n4 3 0 1 0 1 3\n", 2),
}


@pytest.mark.parametrize("name", FILES)
def test_readers(tmp_path, name):
    data, distance = FILES[name]
    (tmp_path / name).write_bytes(data)
    assert spancover.surface_graph(tmp_path / name).nearest_of([1])[0][3] == pytest.approx(distance)


def bushy():
    random = np.random.default_rng(0)
    graph = networkx.Graph((int(random.integers(v)), v) for v in range(1, 600))
    graph.add_edges_from(random.integers(600, size=(20, 2)).tolist())
    return graph


@pytest.mark.parametrize(
    "graph",
    [networkx.wheel_graph(600), networkx.Graph([*networkx.star_graph(600).edges, (1, 2)]), bushy()],
    ids=["wheel", "star", "bushy"],
)
def test_awkward_graphs_keep_the_stretch(graph):
    truth = dijkstra(networkx.to_scipy_sparse_array(graph, sorted(graph)).tocsc())
    cover = spancover.tree_cover(graph)
    found = cover.distances_from(np.arange(len(graph)))
    assert (truth <= found).all() and (found <= 1.25 * truth).all() and len(cover) <= 40


def test_an_expander_is_named_before_the_work():
    with pytest.warns(UserWarning, match="far from doubling"), pytest.raises(RuntimeError):
        spancover.tree_cover(networkx.random_regular_graph(4, 3000, seed=0), max_trees=2)
