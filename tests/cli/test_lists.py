"""Lists, places, coordinates and masses are read by the rules of any other table."""

import json
from pathlib import Path

import numpy as np
import pytest

NUMBERED = "u,v,length\n1,2,100\n2,3,100\n3,4,100\n4,5,100\n"
NAMED = 'from,to,length\nOld Mill,"Inn, north",1\n"Inn, north",%7,1\n"%7",NA,1\n'
NODES = "id,x,y\n" + "".join(f"{i},{100 * i},{5000 + 10 * i}\n" for i in range(1, 6))
DEGREES = "".join(f"{i},{7 + i / 1000},46\n" for i in range(1, 6))


def listed(cli, text, graph=NUMBERED, nodes=None, status=0):
    """The vertices that the list names, and what was said."""
    Path("g.csv").write_text(graph)
    Path("list.txt").write_text(text)
    Path("nodes.csv").write_text(nodes or "")
    places = ("--coordinates", "nodes.csv") if nodes else ()
    command = "within", "g.csv", *places, "--sources", "list.txt", "--radius", 0
    result = cli.run(*command, status=status)
    return [line[: len(line) // 2 - 1] for line in result.stdout.splitlines()], result.stderr


@pytest.mark.parametrize(
    "text",
    [
        "2\n4",
        "% depots\n2\n// and\n4\n",
        "2,Mill road\n4,Dock\n",
        "Depots of the north\n\nnode_id,name\n2,Mill\n4,Dock\n",
        'name;node\n"Mill\nroad";2\nDock;4\n;\n;\n',
        "depot\n2.0\n4e0\n",
        "#!ascii label , from subject a\n2\n2 1.5 0 0 0\n4 2.5 0 0 0\n",
    ],
)
def test_ids_in_any_layout(cli, text):
    assert listed(cli, text) == (["2", "4"], "")


def test_names_with_blanks_commas_and_marks(cli):
    found, said = listed(cli, "name\nOld Mill\nInn, north\n%7\nNA\n", NAMED)
    assert (found, said) == (['"Old Mill"', '"Inn, north"', '"%7"', "NA"], "")


@pytest.mark.parametrize(
    ("text", "found", "word"),
    [
        ("id,node_id\n1,2\n2,4\n", ["2", "4"], "though 'id' could be"),
        ("node\n", [], "empty"),
        ("0\n1\n0\n1\n0\n", ["2", "4"], "mask"),
        ("2x\n4\n", ["4"], "'2x' is no vertex"),
    ],
)
def test_a_guess_about_a_list_is_said(cli, text, found, word):
    result = listed(cli, text)
    assert result[0] == found and word in result[1] and "list.txt" in result[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node\n2\n#N/A\n4\n", "line 3: there is no vertex '#N/A'"),
        ("[2, 4]\n", "one id in each row"),
        ("2\n9\n", "line 2: there is no vertex '9'"),
        ("name,x,y\nMill,200,5000\nPark,,\n", "line 3: column 'x' has no coordinate"),
        ("lat,lon\n46,7\n", "in degrees"),
    ],
)
def test_a_bad_list_is_refused(cli, text, cause):
    assert cause in listed(cli, text, nodes=NODES, status=2)[1]


@pytest.mark.parametrize(
    ("nodes", "text", "word"),
    [
        (NODES, "y,x\n5020,210\n5040,390\n", ""),
        (
            NODES.replace("y\n", "y,elevation\n").replace("0\n", "0,7\n"),
            "x,y\n210,5020\n390,5040\n",
            "",
        ),
        (NODES.replace("3,300,5030", "3,,"), "210 5020\n390 5040\n", "1 of the 5 vertices"),
        ("id,lon,lat\n" + DEGREES, "x,y\n7.002,46\n7.004,46\n", ""),
        ("id,x,y\n" + DEGREES, "lat,lon\n46,7.002\n46,7.004\n", "look like degrees"),
        ("id,lon,lat,x,y\n" + DEGREES.replace("\n", ",5,5\n"), "lat,lon\n46,7.002\n46,7.004\n", ""),
        (
            "Node\tX\tY\t;\n" + NODES[7:].replace(",", " \t \t").replace("\n", "\t;\n"),
            "210 5020\n390 5040\n",
            "",
        ),
    ],
)
def test_places_meet_coordinates(cli, nodes, text, word):
    found, said = listed(cli, text, nodes=nodes)
    assert found == ["2", "4"] and (word in said if word else not said)


def test_a_place_on_an_island_or_in_a_wide_gap_is_named(cli):
    chain = "u,v\n" + "".join(f"{i},{i + 1}\n" for i in range(200) if i != 197)
    nodes = "id,x,y\n" + "".join(f"{i},{i},0\n" for i in range(201))
    assert listed(cli, "50.2 3\n", chain, nodes) == (["50"], "")
    assert "not connected" in listed(cli, "199 0\n", chain, nodes)[1]
    assert "far from the data" in listed(cli, "50 90\n", chain, nodes)[1]


def test_ids_are_not_taken_for_positions_in_silence(cli):
    cli.run("cover", "-", "-o", "c.spc", input="id,x,y\n1,0.5,0\n2,1.5,0\n3,4.5,0\n")
    for header, is_said in ("id", True), ("vertex", False):
        Path("list.csv").write_text(f"{header}\n1\n2\n")
        result = cli.run("query", "c.spc", "--from", "list.csv", "--to", "list.csv")
        assert result.stdout.split()[2] == "3" and ("positions" in result.stderr) == is_said


@pytest.mark.parametrize("name", ["s.csv", "s.txt", "s.npy", "s.ply", "s.obj", "s.xyz"])
def test_what_sample_writes_nearest_reads(cli, name):
    Path("g.csv").write_text('from,to,length\n"a ""b""",=c,1\n=c,"d, e",2\n"d, e",#f,4\n')
    Path("nodes.csv").write_text(
        'id,lat,lon\n"a ""b""",46,7\n=c,46,7.1\n"d, e",46.1,7.2\n"#f",46,7.4\n'
    )
    graph = "g.csv", "--coordinates", "nodes.csv"
    cli.run("sample", *graph, 3, "-o", name)
    assert not cli.run("nearest", *graph, "--sources", name, "-o", "n.npy").stderr
    assert np.load("n.npy")[:, 1].tolist() == [0, 0, 2, 3]


def test_weights_are_read_alike_whatever_the_ends_are(cli):
    for a, b, c in "123", ("mill", "ford", "inn"):
        Path("g.csv").write_text(f"source;target;weight\n{a};{b};1.234\n{b};{c};2,5\n")
        assert cli.json("info", "g.csv")["weight"] == 1236.5


def moved(cli, *options, status=0, **files):
    for name, text in files.items():
        Path(f"{name}.csv").write_text(text)
    result = cli.run("transport", "a.csv", "b.csv", "--json", *options, status=status)
    return status or json.loads(result.stdout)["upper"], result.stderr


def test_masses_find_their_points_and_are_never_ids(cli):
    clouds = {"a": "tract,x,y\n061,0,0\n063,4,0\n", "b": "x,y\n0,0\n"}
    options = "--masses-a", "m.csv", "--mass-column", "people"
    upper, said = moved(cli, *options, m="tract,people\n063,1\n061,3\n", **clouds)
    assert upper == pytest.approx(1) and "b.csv: there is no column 'people'" in said
    assert "holds ids" in moved(cli, *options[:2], m="id,mass\n1,\n2,\n", status=2)[1]


def test_an_edge_list_is_never_a_cloud(cli):
    assert "edge list" in moved(cli, a=NUMBERED, b="0 0 0\n", status=2)[1]
    assert "edge list" in cli.error("info", "a.csv", "--metric", "euclidean")
    assert cli.json("info", "a.csv", "--format", "points")["dimension"] == 3
    ring = "".join(f"{i} {(i + 1) % 9} 1.5\n" for i in range(9))
    for edges in ring, "A,B,1\nB,C,2\n":
        assert "look like edges" in moved(cli, a=edges, b=edges)[1]
