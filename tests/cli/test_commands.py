import json
import os
import pty
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import mmread
from scipy.spatial.distance import cdist

ROADS = "source,target,weight\n10,20,1\n20,30,1.5\n30,40,2\n40,10,3\n50,60,1\n"


@pytest.fixture
def points(cli):
    cli.run("generate", "uniform", 300, "--seed", 4, "-o", "p.npy")
    return np.load("p.npy")


@pytest.mark.parametrize("kind", ["npy", "txt", "csv", "mtx", "gr", "ply", "obj"])
def test_verify_reads_each_format_that_spanner_writes(cli, points, kind):
    summary = cli.json("spanner", "p.npy", "--epsilon", 0.1, "-o", f"e.{kind}")
    assert {"edges", "max_degree", "weight", "lightness", "seconds", "phases"} <= set(summary)
    assert summary["peak_memory_bytes"] > 0
    verdict = cli.json("verify", "p.npy", f"e.{kind}", "--stretch", 1.1)
    assert verdict["every_pair"] and 1.09 < verdict["worst_stretch"] <= 1.1
    failed = cli.json("verify", "p.npy", f"e.{kind}", "--stretch", 1.05, status=1)
    assert failed["worst_pair"] == verdict["worst_pair"]


def test_edge_files_are_what_other_tools_expect(cli, points):
    for kind in ("npy", "txt", "mtx"):
        cli.run("spanner", "p.npy", "-o", f"e.{kind}")
    edges, text = np.load("e.npy"), np.loadtxt("e.txt")
    u, v = edges.T
    assert edges.dtype == np.int32 and (u < v).all() and edges.tolist() == sorted(edges.tolist())
    assert (text[:, :2] == edges).all()
    assert (text[:, 2] == np.linalg.norm(points[u] - points[v], axis=1)).all()
    assert (mmread("e.mtx").toarray()[u, v] == text[:, 2]).all()


@pytest.mark.parametrize("kind", ["uniform", "clusters", "sphere", "grid", "spiral"])
def test_generated_points_read_back_exactly(cli, kind):
    seen = []
    for extension in ("npy", "txt", "csv", "xyz", "ply", "obj"):
        cli.run("generate", kind, 50, "--dim", 3, "-o", f"p.{extension}")
        cli.run("cover", f"p.{extension}", "-o", "c.spc")
        seen.append(Path("c.spc").read_bytes())
    assert len(set(seen)) == 1


def test_a_profiled_cover_is_the_same_cover(cli, points):
    profile = cli.json("cover", "p.npy", "--profile", "-o", "a.spc")["host_profile"]
    assert 0 < profile["critical_path"] < profile["work"]
    assert "host_profile" not in cli.json("cover", "p.npy", "-o", "b.spc")
    assert Path("a.spc").read_bytes() == Path("b.spc").read_bytes()


def test_cover_export_and_queries_agree(cli, points):
    summary = cli.json("cover", "p.npy", "-o", "c.spc")
    assert cli.json("info", "c.spc")["trees"] == summary["trees"]
    assert cli.json("verify", "c.spc")["holds"]
    cli.run("export", "c.spc", "--trees", "t.npy", "--spanner", "e.npy")
    cli.run("export", "c.spc", "--trees", "one.txt", "--tree", 2)
    parents = np.load("t.npy")
    assert parents.shape == (summary["trees"], 300) and ((parents < 0).sum(axis=1) == 1).all()
    assert all(
        v == parents[2, u] or u == parents[2, v]
        for u, v in np.loadtxt("one.txt", int, usecols=(0, 1))
    )

    truth = cdist(points, points)
    edges = set(map(tuple, np.load("e.npy").tolist()))
    pairs = "".join(f"{u} {v}\n" for u in range(0, 300, 7) for v in range(0, 300, 11))
    for command, factor in ((["query", "--path"], 1.25), (["route", "--slack", 1], 2.5)):
        lines = cli.run(
            command[0], "c.spc", "--pairs", "-", *command[1:], input=pairs
        ).stdout.splitlines()
        assert len(lines) == pairs.count("\n")
        for u, v, length, *path in map(str.split, lines):
            path = np.array(path, int)
            assert (path[0], path[-1]) == (int(u), int(v))
            assert all(tuple(sorted(path[i : i + 2])) in edges for i in range(len(path) - 1))
            assert float(length) == pytest.approx(truth[path[:-1], path[1:]].sum(), rel=1e-9)
            assert float(length) <= factor * truth[path[0], path[-1]]


def test_a_graph_keeps_its_ids(cli):
    cli.run("cover", "-", "-o", "c.spc", input=ROADS)
    assert cli.run("query", "c.spc", 10, 30, "--path").stdout == "10 30 2.5 10 20 30\n"
    assert cli.run("route", "c.spc", 30, 10).stdout == "30 10 2.5 30 20 10\n"
    assert cli.run("query", "c.spc", 10, 60, "--path").stdout == "10 60 inf\n"
    assert cli.json("query", "c.spc", 10, 20)["answers"] == [{"u": 10, "v": 20, "distance": 1}]
    assert "no vertex '11'" in cli.error("query", "c.spc", 10, 11)
    assert "line 2" in cli.error("query", "c.spc", "--pairs", "-", input="10 20\n10 11\n")
    sizes = cli.json("export", "c.spc", "--labels", "l.txt", "--tables", "t.txt")
    labels = dict(map(str.split, Path("l.txt").read_text().splitlines()))
    assert list(labels) == ["10", "20", "30", "40", "50", "60"]
    assert sizes["label_bits_max"] == 4 * max(map(len, labels.values()))


def test_queries_snap_coordinates(cli):
    cli.run("cover", "-", "-o", "c.spc", input="-1 0\n2 4\nnan nan\n")
    assert cli.run("query", "c.spc", "-0.9,0.1", "7,7").stdout == "0 1 5\n"
    assert (
        cli.run("query", "c.spc", "--snap", "--pairs", "-", input="7 7 0 0\n").stdout == "1 0 5\n"
    )
    assert cli.run("query", "c.spc", 0, 2).stdout == "0 2 inf\n"


def test_bytes_do_not_depend_on_threads_memory_or_vector_instructions(cli):
    cli.run("generate", "sphere", 1500, "-o", "p.npy")
    cli.run("cover", "p.npy", "-o", "a.spc")
    cli.run(
        "cover",
        "p.npy",
        "-o",
        "b.spc",
        "--threads",
        1,
        "--memory",
        "1K",
        env=os.environ | {"SPANCOVER_NO_AVX2": "1"},
    )
    assert Path("a.spc").read_bytes() == Path("b.spc").read_bytes()


def test_help_and_mistyped_words(cli):
    for command in [
        "spanner",
        "cover",
        "export",
        "info",
        "verify",
        "query",
        "route",
        "draw",
        "generate",
    ]:
        assert f"spancover {command} " in cli.run(command, "--help").stdout.partition("Example:")[2]
    assert "did you mean '--stretch'" in cli.error("cover", "p.npy", "--strech", 2, "-o", "c.spc")
    assert "did you mean 'cover'" in cli.error("covr")
    assert "great-circle" in cli.error("info", "p.npy", "--metric", "haversine")
    assert "above 1" in cli.error("cover", "p.npy", "--stretch", 1, "-o", "c.spc")
    assert "--epsilon" in cli.error("cover", "p.npy", "--stretch", 2, "--epsilon", 1, "-o", "c.spc")


def test_progress_goes_only_to_a_terminal(cli, points):
    def on_terminal(*extra):
        ours, theirs = pty.openpty()
        subprocess.run(
            [cli.path, "cover", "p.npy", "-o", "c.spc", *extra],
            stderr=theirs,
            stdout=subprocess.DEVNULL,
            check=True,
        )
        os.write(theirs, b".")
        return os.read(ours, 4096)

    assert b"trees" in on_terminal()
    assert on_terminal("--quiet") == b"."
    assert cli.run("cover", "p.npy", "-o", "c.spc").stderr == ""


def test_progress_for_a_log_is_a_few_plain_lines(cli):
    cli.run("generate", "uniform", 2000, "-o", "p.npy")
    result = cli.run(
        "cover", "p.npy", "--effort", "low", "--progress", "lines", "--json", "-o", "c.spc"
    )
    summary, lines = json.loads(result.stdout), result.stderr.splitlines()
    assert all(line.isprintable() for line in lines)
    assert all(any(line.startswith(phase) for line in lines) for phase in summary["phases"])
    assert len(lines) <= len(summary["phases"]) + summary["seconds"] / 3
    assert not cli.run("spanner", "p.npy", "--progress", "auto", "-o", "e.npy").stderr
