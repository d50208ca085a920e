"""Searches, places and tables of distances from the shell."""

from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def street(cli):
    Path("g.csv").write_text("from,to,length\n001,002,1\n002,003,2\n003,004,4\n")
    Path("xy.csv").write_text("id,lon,lat\n1,7.0,46\n2,7.1,46\n3,7.2,46.1\n4,7.3,46.1\n")
    Path("s.txt").write_text("001\n004\n")
    cli.run("cover", "g.csv", "--coordinates", "xy.csv", "-o", "c.spc")


def rows(result):
    return [line.split() for line in result.stdout.splitlines()]


@pytest.mark.parametrize("name", ["g.csv", "c.spc"])
def test_the_three_searches(cli, name):
    nearest = rows(cli.run("nearest", name, "--sources", "s.txt"))
    assert nearest[2:] == [["003", "001", "3"], ["004", "004", "0"]]
    within = rows(cli.run("within", name, "--sources", "s.txt", "--radius", 1))
    assert within == [["001", "001", "0"], ["001", "002", "1"], ["004", "004", "0"]]
    assert cli.run("sample", name, 3).stdout.split() == ["001", "004", "003"]
    assert "radius" in cli.error("within", name, "--sources", "s.txt", "--radius", -1)


def test_a_table_from_ids_to_places(cli):
    Path("t.csv").write_text("lon,lat\n7.2,46.1\n7.1,46\n")
    cli.run("query", "c.spc", "--from", "s.txt", "--to", "t.csv", "-o", "t.npy")
    assert np.load("t.npy").tolist() == [[3, 1], [4, 6]]


def test_a_far_place_is_named_with_its_likely_cause(cli):
    assert not cli.run("query", "c.spc", "46,7", "46.1,7.3", "-q").stderr
    assert "swap" in cli.run("query", "c.spc", "7,46", "7.3,46.1").stderr


def test_a_place_may_start_with_a_minus_and_a_point(cli):
    cli.run("cover", "-", "-o", "p.spc", input="-0.1 2\n2.9 6\n")
    assert rows(cli.run("query", "p.spc", "-.1,2", "2.9,6")) == [["0", "1", "5"]]


def test_a_graph_with_coordinates_has_polylines_and_cells(cli):
    cli.run("query", "c.spc", "001", "002", "--polyline", "line.csv")
    assert Path("line.csv").read_text().splitlines()[:2] == ["latitude,longitude", "46.0,7.0"]
    cli.run("nearest", "c.spc", "--sources", "s.txt", "-o", "cells.ply")
    assert np.frombuffer(Path("cells.ply").read_bytes()[-4 * 31 :], "V27,<i4")["f1"].tolist() == [
        0,
        0,
        0,
        3,
    ]
    cli.run("nearest", "c.spc", "--sources", "s.txt", "-o", "cells.svg")
    assert "<svg" in Path("cells.svg").read_text()


def test_a_cover_of_version_3_opens(cli, root):
    stored = root / "tests/data/places-v3.spc"
    assert stored.read_bytes()[8] == 3
    assert rows(cli.run("query", stored, "46,7", "46.1,7.3")) == [["001", "004", "7"]]


@pytest.mark.parametrize("name", ["g.csv", "c.spc"])
def test_exact_tables(cli, name):
    Path("t.txt").write_text("003\n002\n")
    for output in "exact.csv", "exact.txt":
        cli.run("distances", name, "--from", "s.txt", "--to", "t.txt", "-o", output)
        cli.run("query", "c.spc", "--from", "s.txt", "--to", "t.txt", "-o", f"cover-{output}")
        assert Path(output).read_text() == Path(f"cover-{output}").read_text()
    assert Path("exact.csv").read_text() == "from,003,002\n001,3,1\n004,4,6\n"
    cli.run("distances", name, "--float32", "-o", "t.npy")
    places = np.array([0, 1, 3, 7])
    assert np.load("t.npy").dtype == np.float32
    assert (np.load("t.npy") == abs(places - places[:, None])).all()


def test_a_table_is_written_in_parts(cli):
    count = 6000
    np.savetxt("ring.edges", np.c_[np.arange(count), np.roll(np.arange(count), 1)], "%d")
    cli.run("distances", "ring.edges", "--float32", "-o", "t.npy")
    table = np.load("t.npy", mmap_mode="r")
    for row in range(0, count, 37):
        steps = abs(np.arange(count) - row)
        assert (table[row] == np.minimum(steps, count - steps)).all()


def test_parts_of_a_cloud_can_be_joined(cli):
    np.savetxt("p.xyz", np.c_[np.r_[:20, 100:120], np.zeros(40)])
    Path("s.txt").write_text("0\n")
    table = "distances", "p.xyz", "--metric", "geodesic", "--from", "s.txt"
    apart, joined = cli.run(*table), cli.run(*table, "--join-parts")
    assert "--join-parts" in apart.stderr and rows(apart)[0][-1] == "inf"
    assert "longest link is 81" in joined.stderr and rows(joined)[0][-1] == "119"
    assert "--join-parts" in cli.error("distances", "g.csv", "--join-parts")


def test_verify_gives_the_mean_stretch(cli):
    Path("ring.edges").write_text("0 1\n1 2\n2 3\n3 0\n")
    Path("path.edges").write_text("0 1\n1 2\n2 3\n")
    summary = cli.json("verify", "ring.edges", "path.edges", "--stretch", 3)
    assert summary["mean_stretch"] == pytest.approx(8 / 6)
