"""What a reader guesses or leaves out it says, and a clean file gives no warning."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest

TNTP = "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> {}\n<END OF METADATA>\n~ a b c d ;\n"
MTX = "%%MatrixMarket matrix coordinate real {}\n3 3 2\n2 1 1\n3 2 2\n"

# The file, its vertices, its weight, and a word of the warning.
GRAPHS = [
    ("a.csv", "u,v,oneway,length\n1,2,yes,1\n2,3,no,2\n", 3, 3, "one-way"),
    ("a.csv", "from,to,oneway,length\nA,B,True,1\nB,C,False,2\n", 3, 3, "one-way"),
    ("a.csv", "u,v,oneway,length\n1,2,yes,1\n2,1,yes,1\n2,3,no,2\n", 3, 3, None),
    ("a.csv", "source,target,cost,reverse_cost\n1,2,-1,4\n2,3,2,-1\n", 3, 6, "reverse_cost"),
    ("a.csv", "source,target,cost,reverse_cost\n1,2,4,4\n2,3,-1,-1\n", 3, 4, "closed"),
    ("a.csv", "source,target,cost,reverse_cost\n1,2,4,4\n2,3,2,2\n", 3, 6, None),
    ("a.gr", "p sp 3 3\na 1 2 1\na 2 1 1\na 2 3 2\n", 3, 3, "1 of 3 arcs are one-way"),
    ("a.gr", "p edge 3 2\ne 1 2\ne 2 3\n", 3, 2, None),
    ("a.mtx", MTX.format("general"), 3, 3, "one-way"),
    ("a.mtx", MTX.format("symmetric"), 3, 3, None),
    ("a.tntp", TNTP.format(2) + "\t1\t2\t900\t6\t9\t;\n\t2\t1\t900\t6\t9\t;\n", 2, 6, None),
    ("a.tntp", TNTP.format(1) + "1 2 900 6 9;\n", 2, 6, "one-way"),
    ("a.csv", "from,to,length\n7,8,1\n8,9,2\n9,9B,4\n", 4, 7, None),
    ("a.csv", "from,to,length\n7,3000,1\n7,8,2\n8,3E3,4\n", 4, 7, None),
    ("a.csv", "from,to,length\n7,1e+05,1\n100000,8.0,2\n", 3, 3, None),
    ("a.csv", "from,to,length\n7,007,1\n7,8,2\n", 3, 3, "two vertices"),
    ("a.csv", f"from,to,length\n{2**70},{2**70 + 1},1\n{2**70},8,2\n", 3, 3, None),
    ("a.csv", "source,target,length,x,y\n1,2,1,.5,2\n2,3,2,.7,3\n3,1,4,.1,9\n", 3, 7, "edges"),
    ("a.csv", "source,target,length,length_m\n1,2,1,70\n2,3,2,140\n", 3, 3, "length_m"),
    ("a.csv", 'from,to,note,length\nA,B,"one\ntwo",1\nB,C,,2\n', 3, 3, None),
    ("a.csv", "from,to,length\n,,-\n1,2,1\n2,3,2\n", 3, 3, None),
    ("a.csv", "from,to,length\n,,km\n1,2,1\n2,3,2\n", 3, 3, None),
    ("a.csv", "from,to,length\n-,-,[m]\nA,B,1\nB,C,2\n", 3, 3, None),
    ("a.csv", "Ends,Ends,Values\nfrom,to,length\nA,B,1\nB,C,2\n", 3, 3, None),
]


def info(cli, name, word, *options):
    result = cli.run("info", name, "--json", *options)
    assert word in result.stderr if word else not result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize(("name", "text", "vertices", "weight", "word"), GRAPHS)
def test_graphs(cli, name, text, vertices, weight, word):
    Path(name).write_text(text)
    found = info(cli, name, word)
    assert (found["vertices"], found["weight"]) == (vertices, weight)


def test_an_edge_list_stays_one_under_the_geodesic_metric(cli):
    Path("a.csv").write_text("source,target,length\n0,1,1.5\n1,2,2\n2,0,9\n")
    assert info(cli, "a.csv", None, "--metric", "geodesic")["edges"] == 3


def test_a_row_of_totals_is_no_edge(cli):
    Path("a.csv").write_text("id,source,target,cost\n1,1,2,5\n2,2,3,6\nTotal,3,5,11\n")
    assert "totals" in cli.error("info", "a.csv")


def test_a_field_of_velocities_stays_points(cli):
    Path("a.csv").write_text("x,y,u,v\n0.5,1,1,2\n1.5,2,2,3\n2.5,0,3,1\n")
    assert info(cli, "a.csv", None)["dimension"] == 2


def test_point_numbers_with_gaps(cli):
    Path("a.xyz").write_text("10 5.5 1.25 3\n14 6.5 2.25 3\n12 4.5 0.25 4\n")
    assert info(cli, "a.xyz", "point numbers")["vertices"] == 3


@pytest.mark.parametrize(
    ("count", "trailer", "word"), [(2, b"", None), (0, b"", "all are read"), (2, b"END", "3 bytes")]
)
def test_binary_stl(cli, count, trailer, word):
    facets = [np.r_[0, 0, 1, 0, 0, 0, 1, y, 0, 0, 1, 0].astype("<f4").tobytes() for y in (0, 5)]
    body = b"".join(facet + bytes(2) for facet in facets)
    Path("a.stl").write_bytes(bytes(80) + struct.pack("<I", count) + body + trailer)
    assert info(cli, "a.stl", word, "--metric", "geodesic")["faces"] == 2


def test_a_table_that_is_uneven_only_by_rounding(cli):
    table = np.array([[1e-8, 3, 4], [3 + 2e-7, -1e-16, 5], [4, 5, 0]])
    np.save("a.npy", table)
    np.savetxt("a.txt", table)
    for name in "a.npy", "a.txt":
        assert not cli.run("cover", name, "--metric", "matrix", "-qo", "c.spc").stderr
        assert cli.run("query", "c.spc", 1, 0).stdout.split() == ["1", "0", "3"]
    np.save("a.npy", table + np.tri(3, k=-1) / 100)
    assert "mirror" in cli.error("info", "a.npy", "--metric", "matrix")


@pytest.mark.parametrize("stretch", [1e300, 1e308])
def test_a_huge_stretch(cli, stretch):
    Path("a.edges").write_text("0 1 1\n1 2 1\n0 2 1.5\n0 3 1e10\n")
    np.save("p.npy", np.random.default_rng(0).random((50, 2)) * 1e10)
    assert cli.json("spanner", "a.edges", "--stretch", stretch, "-o", "e.npy")["edges"] == 3
    assert (
        cli.json("spanner", "p.npy", "--exact", "--stretch", stretch, "-o", "e.npy")["edges"] == 49
    )
    for name in "a.edges", "p.npy":
        for method in "auto", "hierarchy":
            cli.run("cover", name, "--stretch", stretch, "--method", method, "-o", "c.spc")
            assert cli.json("verify", "c.spc")["holds"]


def test_a_spanner_says_that_its_seed_has_no_effect_and_goes_to_vtk(cli):
    result = cli.run("spanner", "-", "--seed", 3, "-o", "e.vtk", input="0 0.5\n1 0.5\n2 0.5\n")
    assert "no effect" in result.stderr
    assert Path("e.vtk").read_text().endswith("2 0.5 0\nLINES 2 6\n2 0 1\n2 1 2\n")


def transport(cli, a, b, *options):
    Path("a.csv").write_text(a)
    Path("b.csv").write_text(b)
    result = cli.run("transport", "a.csv", "b.csv", "--json", *options)
    return json.loads(result.stdout)["upper"], result.stderr


def test_transport_matches_columns_by_name(cli):
    assert transport(cli, "p,q\n.5,2.5\n1.5,7.5\n", "q,p\n2.5,.5\n7.5,1.5\n") == (0, "")
    assert "order" in transport(cli, "p,q\n.5,2.5\n1.5,7.5\n", "q,r\n2.5,.5\n7.5,1.5\n")[1]


def test_a_mass_column_is_named_or_used_but_never_a_coordinate(cli):
    clouds = "p,q,count\n.5,.5,3\n4.5,.5,1\n", "p,q,count\n.5,.5,10\n4.5,.5,30\n"
    assert "--mass-column" in transport(cli, *clouds)[1]
    assert transport(cli, *clouds, "--mass-column", "count") == (pytest.approx(2), "")


def test_a_file_of_masses_goes_by_its_ids(cli):
    clouds = "id,x,y\n7,0,0\n9,4,0\n", "x,y\n0,0\n0,0\n"
    Path("m.csv").write_text("id,mass\n9,1\n7,3\n")
    assert transport(cli, *clouds, "--masses-a", "m.csv") == (pytest.approx(1), "")
    Path("m.csv").write_text("id,mass\n9,1\n8,3\n")
    assert "ids of a.csv" in cli.error("transport", "a.csv", "b.csv", "--masses-a", "m.csv")
