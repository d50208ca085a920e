"""Files that could be read in two ways. Each test holds the right values, or the right words."""

import bz2
import json
import re
import struct
from pathlib import Path

import numpy as np
import pytest

RANDOM = np.random.default_rng(5)
ROWS = np.round(RANDOM.uniform([-30, -30, -2], [30, 30, 2], (60, 3)) * 8) / 8
TEXT = "".join(f"{x} {y} {z}\n" for x, y, z in ROWS)
RING = [(i, (i + 1) % 8, 0.5 + i) for i in range(8)] + [(0, 4, 2.25), (2, 6, 1.5)]
RING_WEIGHT = sum(weight for _, _, weight in RING)
PLY = "ply\nformat binary_little_endian 1.0\nelement vertex 59\n" + "".join(
    f"property float {axis}\n" for axis in "xyz"
)
PCD = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH {0}\nHEIGHT 1\nPOINTS {0}\nDATA binary\n"


def info(cli, name, content, *options):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    result = cli.run("info", name, "--json", *options)
    return json.loads(result.stdout), result.stderr


def lines(form, rows):
    return "".join(form.format(*row, i=i) + "\n" for i, row in enumerate(rows))


def sweep(extra):
    return (
        np.c_[ROWS, RANDOM.integers(0, 255, (60, extra)) / [1, 8, 1][:extra]]
        .astype("<f4")
        .tobytes()
    )


@pytest.mark.parametrize(
    ("name", "content", "warning"),
    [
        ("a.bin", sweep(1), "^$"),
        ("a.pcd.bin", sweep(2), ""),
        ("a.bin", sweep(3), "--stride"),
        ("a.txt", lines("{} {} {} {i} 200 17", ROWS[::-1]), None),
        ("a.asc", "X Y Z\n60\n" + TEXT, ""),
        ("a.pts", f"60\n{TEXT}60\n{TEXT}", ""),
        ("a.csv", "0,1,2\n" + lines("{},{},{}", ROWS), "--header"),
        ("a.csv", "x,y,z\n" + lines("{},{},{}", ROWS) + "99,,1\n99,NA,1\n", ""),
        ("a.csv", "Point No,East (m),North (m),Height\n" + lines("{i},{},{},{}", ROWS), ""),
        ("a.node", "60 3 0 0\n" + lines("{i} {} {} {}", ROWS), "^$"),
        (
            "a.ptx",
            "60\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n"
            + lines("{} {} {} 0.5", ROWS),
            "^$",
        ),
        ("a.pcd", PCD.format(60).encode() + ROWS.astype("<f4").tobytes() + bytes(500), "^$"),
    ],
    ids=range(12),
)
def test_points(cli, name, content, warning):
    summary, warnings = info(cli, name, content)
    assert summary["bbox_min"][:3] == ROWS.min(axis=0).tolist()
    assert summary["bbox_max"][:3] == ROWS.max(axis=0).tolist()
    assert re.search("--columns" if warning is None else warning, warnings)
    assert warning is None or summary["dimension"] == 3


@pytest.mark.parametrize(
    ("name", "content", "weight"),
    [
        ("a.csv", "start,end,distance\n" + lines("{},{},{}", RING), RING_WEIGHT),
        ("a.csv", "source,target,weight\n" + lines("{},{},{}", [*RING, (3, 3, 1)]), RING_WEIGHT),
        ("a.edgelist", lines("{} {} {{'weight': {}}}", RING), RING_WEIGHT),
        ("a.edgelist", lines("stop{} stop{} {}", RING), RING_WEIGHT),
        ("a.csv", "sep=,\nOur stops,,\nfrom,to,km\n" + lines("s{},s{},{}", RING), RING_WEIGHT),
        ("a.csv", "u,v,osmid,length\n" + lines("{0},{1},9000{i},{2}", RING), RING_WEIGHT),
        ("a.csv", "u,v,timestamp\n" + lines("{},{},170000000{i}", RING), 10),
        ("a.gr", "p tw 9 10\n" + lines("{} {}", [(u + 1, v + 1) for u, v, _ in RING]), 10),
    ],
    ids=range(8),
)
def test_edges(cli, name, content, weight):
    summary, _ = info(cli, name, content)
    assert (summary["edges"], summary["weight"]) == (10, weight)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.ply", f"{PLY}end_header\n".encode() + ROWS.astype("<f4").tobytes(), "header"),
        ("a.pcd", PCD.format(50).encode() + ROWS.astype("<f4").tobytes(), "header"),
        ("a.csv", "x,y,z\n", "without a row"),
        ("a.xyz.bz2", bz2.compress(TEXT.encode()), "bzip2"),
        ("a.e57", b"ASTM-E57" + struct.pack("<2I", 1, 0) + bytes(99), "E57"),
        ("a.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n3 4\n", "grid"),
    ],
    ids=range(6),
)
def test_refusals_name_the_cause(cli, name, content, words):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert words in cli.error("info", name)


@pytest.mark.parametrize(
    ("kind", "metric"), [("MAN_2D", "manhattan"), ("MAX_2D", "chebyshev"), ("GEOM", "great-circle")]
)
def test_tsplib_keeps_its_metric(cli, kind, metric):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 3 4\n2 5.5 6\nEOF\n"
    assert info(cli, "a.tsp", text)[0]["metric"] == metric


def test_names_of_places_records_and_options(cli):
    assert info(cli, "a.csv", "LON_WGS84,LAT_WGS84\n170,-45\n")[0]["bbox_min"] == [-45, 170]
    np.save("r.npy", np.rec.fromarrays([np.arange(60), *ROWS.T], names="label,x,y,z"))
    assert cli.json("info", "r.npy")["bbox_min"] == ROWS.min(axis=0).tolist()
    np.save("t.npy", ROWS.T)
    assert "--transpose" in cli.run("info", "t.npy").stderr
    assert cli.json("info", "t.npy", "--transpose")["vertices"] == 60
    assert info(cli, "a.bin", sweep(3), "--stride", 3)[0]["vertices"] == 120
    assert info(cli, "a.csv", "0,1\n2.5,3\n4.5,7\n", "--header", "no")[0]["vertices"] == 3


def test_named_vertices_and_whole_weights(cli):
    Path("a.edges").write_text("oak elm 1.5\nelm ash 2.5\n")
    cli.run("cover", "a.edges", "-o", "c.spc")
    assert cli.run("query", "c.spc", "oak", "ash", "--path").stdout == "oak ash 4 oak elm ash\n"
    assert "--weight-scale" in cli.run("spanner", "a.edges", "-o", "e.gr").stderr
    assert cli.run("spanner", "a.edges", "-o", "e.gr", "--weight-scale", 10, "-q").stderr == ""
    assert sorted(line.split()[-1] for line in Path("e.gr").read_text().splitlines()[1:]) == [
        "15",
        "15",
        "25",
        "25",
    ]
