import os
import pickle
import signal
import threading

import laspy
import networkx
import numpy as np
import pytest
import spancover
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

RANDOM = np.random.default_rng(1)
POINTS = RANDOM.random((200, 2))
ALL = np.arange(200)


def within(found, truth, stretch):
    return (found >= truth * (1 - 1e-9)).all() and (found <= truth * stretch * (1 + 1e-9)).all()


def haversine(rows):
    latitude, longitude = np.radians(rows).T
    half = lambda angles: np.sin((angles[:, None] - angles) / 2) ** 2  # noqa: E731
    h = half(latitude) + np.outer(np.cos(latitude), np.cos(latitude)) * half(longitude)
    return 2 * 6371008.8 * np.arcsin(np.sqrt(h))


PLACES = (POINTS - 0.5) * [180, 360]
METRICS = [
    (POINTS, None, cdist(POINTS, POINTS)),
    (POINTS, "manhattan", cdist(POINTS, POINTS, "cityblock")),
    (POINTS, "chebyshev", cdist(POINTS, POINTS, "chebyshev")),
    (PLACES, "great-circle", haversine(PLACES)),
    (cdist(POINTS, POINTS), "matrix", cdist(POINTS, POINTS)),
    ([complex(*row) for row in POINTS], lambda a, b: abs(a - b), cdist(POINTS, POINTS)),
]


@pytest.mark.parametrize(("data", "metric", "truth"), METRICS)
def test_every_metric_against_scipy(data, metric, truth):
    graph = spancover.spanner(data, stretch=1.1, metric=metric)
    assert within(shortest_path(graph.to_scipy()), truth, 1.1)
    cover = spancover.tree_cover(data, metric=metric)
    best = np.min([shortest_path(cover.tree(i).to_scipy()) for i in range(len(cover))], axis=0)
    assert within(best, truth, 1.25)
    assert np.allclose(cover.distance(ALL[:, None], ALL), best, rtol=1e-9)
    assert cover.verify().holds


def test_any_layout_gives_the_same_edges():
    whole = (POINTS * 1000).round()
    expected = spancover.spanner(whole).edges
    layouts = np.asfortranarray(whole), whole.astype(">f4"), whole.astype(int), whole.tolist()
    for data in (*layouts, np.repeat(whole, 2, axis=0)[::2]):
        assert (spancover.spanner(data).edges == expected).all()


def test_results_are_views_that_outlive_their_makers():
    cover = spancover.tree_cover(POINTS.copy())
    parents, weights = cover.parents, cover.spanner.weights
    expected = parents.copy(), weights.copy()
    assert np.shares_memory(parents, cover.parents) and not parents.flags.writeable
    del cover
    spancover.tree_cover(POINTS[::-1])
    assert (parents == expected[0]).all() and (weights == expected[1]).all()


def test_copies_stay_joined_in_scipy():
    assert shortest_path(spancover.spanner([[0, 0], [0, 0], [3, 4]]).to_scipy())[0].tolist() == [
        0,
        0,
        5,
    ]


def test_graphs_in_and_out():
    roads = networkx.relabel_nodes(spancover.spanner(POINTS, 1.05).to_networkx(), "n{}".format)
    roads.add_node("island")
    matrix = csr_matrix(networkx.to_scipy_sparse_array(roads))
    truth = shortest_path(matrix)
    for data in (roads, matrix):
        assert within(shortest_path(spancover.spanner(data).to_scipy()), truth, 1.25)
        assert within(spancover.tree_cover(data).distance(0, np.arange(201)), truth[0], 1.25)
    tree = spancover.tree_cover(roads).tree(-1).to_networkx()
    assert list(tree) == list(roads) and networkx.is_forest(tree)
    assert all(roads.edges[u, v]["weight"] == w for u, v, w in tree.edges(data="weight"))


def test_save_load_and_pickle(cli, root):
    cover = spancover.tree_cover(POINTS)
    cover.save("c.spc")
    for copy in (spancover.load("c.spc"), pickle.loads(pickle.dumps(cover))):
        assert (copy.parents == cover.parents).all() and copy.path(3, 7) == cover.path(3, 7)
    assert float(cli.run("query", "c.spc", 3, 7).stdout.split()[2]) == cover.distance(3, 7)
    assert (pickle.loads(pickle.dumps(cover.spanner)).weights == cover.spanner.weights).all()
    old_cover, old_spanner = pickle.loads(
        (root / "tests/data/cover-and-spanner-v1.pickle").read_bytes()
    )
    assert old_cover.nodes == [10, 20, 30, 40, 50] and old_cover.distance(0, 2) == 2.5
    assert old_spanner.weights.tolist() == [1, 3, 1.5, 2]


def test_routing_hop_by_hop():
    cover = spancover.tree_cover(POINTS)
    router = cover.router(port_of=lambda u, v: 1000 + v)
    target = router.label(7)
    walk, header = [3], spancover.routing.make_header(router.label(3), target)
    while hop := spancover.routing.step(router.table(walk[-1]), header, target):
        port, header = hop
        walk.append(port - 1000)
    assert walk == cover.route(3, 7).vertices and walk[-1] == 7
    assert cover.route(3, 7).length == pytest.approx(cover.distance(3, 7))
    assert cover.nearest(POINTS[9] + 1e-9) == 9


def test_files(tmp_path):
    cloud = laspy.create(point_format=3)
    cloud.x, cloud.y, cloud.z = RANDOM.random((3, 50)) * 100
    for name in ("a.las", "a.laz"):
        cloud.write(tmp_path / name)
        assert np.allclose(spancover.read_points(tmp_path / name), cloud.xyz)
    (tmp_path / "places.csv").write_text("lon,lat\n179.5,0\n-179.5,0\n,\nnan,nan\n")
    with pytest.warns(UserWarning, match="1 of 3 rows"):
        assert spancover.spanner(tmp_path / "places.csv").weights == pytest.approx([111195.08])
    (tmp_path / "roads.txt").write_text("5 9 2\n")
    assert spancover.read_graph(tmp_path / "roads.txt").nodes == [5, 9]


def test_ordinary_exceptions(tmp_path):
    cover = spancover.tree_cover(POINTS)
    for kind, match, work in [
        (ValueError, "above 1", lambda: spancover.spanner(POINTS, 0.9)),
        (ValueError, "shape", lambda: spancover.spanner(np.zeros((2, 2, 2)))),
        (TypeError, "real", lambda: spancover.spanner(POINTS * 1j)),
        (IndexError, "no vertex 4294967296", lambda: cover.distance([0, 2**32], 1)),
        (TypeError, "whole", lambda: cover.distance(0.5, 1)),
        (RuntimeError, "max_trees", lambda: spancover.tree_cover(POINTS, max_trees=2)),
        (FileNotFoundError, "absent", lambda: spancover.load(tmp_path / "absent.spc")),
        (OSError, "cannot be written", lambda: cover.save(tmp_path / "absent/c.spc")),
        (ZeroDivisionError, "zero", lambda: spancover.spanner(range(9), metric=lambda a, b: a / 0)),
        (
            InterruptedError,
            "cancelled",
            lambda: spancover.spanner(POINTS, progress=lambda *_: False),
        ),
    ]:
        with pytest.raises(kind, match=match):
            work()


def test_ctrl_c_from_a_thread_that_runs_while_the_gil_is_released():
    phases, started = set(), threading.Event()

    def interrupt():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    def listen(phase, _):
        phases.add(phase)
        started.set()

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        spancover.tree_cover(RANDOM.random((200_000, 2)), progress=listen)
    signal.signal(signal.SIGINT, before)
    assert "trees" not in phases


def test_networkx_lengths_and_directions_are_not_dropped_in_silence():
    graph = networkx.Graph([(0, 1, {"length": 2.5}), (1, 2, {"length": 4})])
    assert spancover.tree_cover(graph, weight="length").distance(0, 2) == 6.5
    with pytest.warns(UserWarning, match="'length'; see weight="):
        assert spancover.tree_cover(graph).distance(0, 2) == 2
    with pytest.warns(UserWarning, match="directed"):
        spancover.spanner(networkx.MultiDiGraph(graph), weight="length")
    with pytest.raises(ValueError, match="no attribute 'metres'"):
        spancover.spanner(graph, weight="metres")


def test_errors_name_keyword_arguments():
    with pytest.raises(RuntimeError, match="raise stretch= or max_trees="):
        spancover.tree_cover(POINTS, max_trees=2)


def test_dlpack_and_edge_index():
    class Tensor:
        __dlpack__ = POINTS.__dlpack__
        __dlpack_device__ = POINTS.__dlpack_device__

    spanner = spancover.spanner(Tensor())
    assert (spanner.edges == spancover.spanner(POINTS).edges).all() and spanner.profile.work > 0
    both_ways = spanner.edges.tolist() + spanner.edges[:, ::-1].tolist()
    assert spanner.edge_index.T.tolist() == both_ways


def test_short_labels_route_from_bytes():
    cover = spancover.tree_cover(POINTS)
    router = cover.router(scheme="short")
    target, visited = router.label(9), [3]
    header = spancover.routing.make_header(router.table(3), target)
    while hop := spancover.routing.step(router.table(visited[-1]), header, target):
        visited.append(router.neighbour(visited[-1], hop[0]))
        header = hop[1]
    route = cover.route(3, 9, scheme="short")
    assert route.vertices == visited and route.length <= 1.25 * cdist(POINTS, POINTS)[3, 9]


def test_short_labels_and_tables_of_version_1():
    table = bytes.fromhex("61366124f4324de6d82a01")
    own, other = bytes.fromhex("514404"), bytes.fromhex("514d5c")
    assert spancover.routing.step(table, spancover.routing.make_header(table, own), own) is None
    assert spancover.routing.step(table, spancover.routing.make_header(table, other), other)[0] == 2
