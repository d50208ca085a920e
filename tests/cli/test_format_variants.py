"""Forms of the mesh and graph formats that other programs write."""

import base64
from pathlib import Path

import numpy as np
import pytest

CORNERS = np.array([[0, 0, 0], [3, 0, 0], [3, 4, 0], [0, 4, 0]], "<f4")
FACES = np.array([[0, 1, 2], [0, 2, 3]], "<i4")
POINTS = "0 0 0\n3 0 0\n3 4 0\n0 4 0\n"
VTK = "# vtk DataFile Version 5.1\nt\nASCII\nDATASET POLYDATA\nPOINTS 4 float " + POINTS
PLY = "ply\nformat ascii 1.0\nelement vertex 4\n" + "".join(f"property float {a}\n" for a in "xyzi")


def gifti(order, encoding, write):
    arrays = "".join(
        f'<DataArray Intent="NIFTI_INTENT_{intent}" DataType="NIFTI_TYPE_{kind}32" '
        f'Dim0="{len(rows)}" Dim1="3" ArrayIndexingOrder="{order}MajorOrder" '
        f'Encoding="{encoding}"><Data>{write(rows)}</Data></DataArray>'
        for intent, kind, rows in (("POINTSET", "FLOAT", CORNERS), ("TRIANGLE", "INT", FACES))
    )
    return f"<GIFTI>{arrays}</GIFTI>"


# In each, vertices 0 and 2 are 5 apart.
SURFACES = {
    "rows.gii": gifti(
        "Column", "ASCII", lambda rows: "\n".join(" ".join(map(str, row)) for row in rows)
    ),
    "columns.gii": gifti("Column", "ASCII", lambda rows: " ".join(map(str, rows.T.ravel()))),
    "long.gii": gifti("Row", "GIFTI_ENCODING_B64BIN", lambda rows: base64.b64encode(rows).decode()),
    "head.vtk": VTK + "POLYGONS 1 5 4\n0 1 2 3\n",
    "notes.vtk": VTK
    + "POLYGONS 2 4\nOFFSETS int\n0 4\nMETADATA\nINFORMATION 0\n\nCONNECTIVITY int\n0 1 2 3\n",
    "lines.ply": PLY + "end_header\n" + POINTS.replace("\n", "\n7\n"),
    "lh.asc": "#!ascii version of lh\n4 2\n" + POINTS.replace("\n", " 0\n") + "0 1 2 0\n0 2 3 0\n",
    "comma.swc": "0 1 0,5 0,5 0 1 -1\n1 3 2,0 2,5 0 1 0\n2 3 3,5 4,5 0 1 1\n",
    "gaps.swc": "0,1,0,0,0,,-1,0\n1,3,1.5,2,0,,0,0\n2,3,3,4,0,,1,0\n",
    "named.swc": "n type x y z radius parent\n0 1 0 0 0 1 -1\n2 3 3 4 0 1 0 9\n",
    "nodes.csv": "node_id,x,y,z,parent_id\n0,0,0,0,-1\n1,90,0,0,0\n2,3,4,0,0\n",
    "flow.tntp": "<NUMBER OF LINKS> -1\n<END OF METADATA>\n"
    "Tail Head Volume Cost\n0 2 70 5\n2 0 80 5\n",
}


@pytest.mark.parametrize("name", SURFACES)
def test_a_distance_in_each(cli, name):
    Path(name).write_text(SURFACES[name])
    assert not cli.run(
        "cover", name, "--metric", "geodesic", "--stretch", 1.01, "-qo", "c.spc"
    ).stderr
    assert float(cli.run("query", "c.spc", 0, 2).stdout.split()[2]) == pytest.approx(5)


@pytest.mark.parametrize(
    ("name", "text", "word"),
    [
        ("a.csv", "u,v,length,oneway\n1,2,5,B\n2,3,4,F\n", "1 of 2 edges are one-way"),
        ("a.csv", "u,v,length,oneway\n1,2,5,F\n2,3,4,F\n", None),
        ("a.csv", "from,to\n1,2\n2,1\n2,3\n3,2\n3,4\n", "1 of 5 arcs are one-way"),
        ("a.csv", "from,to\n1,2\n2,1\n2,3\n3,4\n4,5\n", None),
        (
            "a.tntp",
            "<NUMBER OF NODES> 3\n<END OF METADATA>\n1 2 9 6 9;\n2 1 9 6 9;\n",
            "1 of the 3 nodes",
        ),
        ("a.off", "OFF\n2 0 0\n1 2 3 4 5\n6 7 8 9 0\n", "5 numbers"),
        ("a.off", "COFF\n2 0 0\n1 2 3 4 5 6 7\n6 7 8 9 0 1 2\n", None),
    ],
)
def test_what_is_lost_is_said(cli, name, text, word):
    Path(name).write_text(text)
    said = cli.run("info", name).stderr
    assert word in said if word else not said


def test_lines_are_no_faces_and_neighbours_replace_faces(cli):
    Path("a.obj").write_text("".join(f"v {row}\n" for row in POINTS.splitlines()) + "l 1 2 3\n")
    found = cli.json("info", "a.obj", "--metric", "geodesic")
    assert (found["faces"], found["lines"], found["components"]) == (0, 2, 2)
    assert cli.json("info", "a.obj", "--metric", "geodesic", "--neighbours", 3)["edges"] == 6


def test_a_seam_that_few_decimals_have_opened_is_joined(cli):
    turn = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    flat = [[0, 0], [30, 0], [15, -9], [0, 0], [10, 0], [20, 0], [30, 0], [15, 9]]
    rows = np.pad(flat, ((0, 0), (0, 1))) @ turn + 5000.1234
    text = "".join(f"v {x:.3f} {y:.3f} {z:.3f}\n" for x, y, z in rows)
    Path("a.obj").write_text(text + "f 1 3 2\nf 4 5 8\nf 5 6 8\nf 6 7 8\n")
    cli.run("cover", "a.obj", "--metric", "geodesic", "--stretch", 1.01, "-o", "c.spc")
    assert float(cli.run("query", "c.spc", 2, 7).stdout.split()[2]) == pytest.approx(18, 0.02)


def test_neighbours_on_scan_lines_are_named(cli):
    for gap, options, is_said in [
        (0.5, ["--neighbours", 16], True),
        (0.5, [], False),
        (5, [], True),
        (0.03, ["--neighbours", 16], False),
    ]:
        np.save("a.npy", np.mgrid[:60, :8, :1].reshape(3, -1).T * [0.02, gap, 0] + 1.5)
        result = cli.run("spanner", "a.npy", "--metric", "geodesic", *options, "-o", "e.npy")
        assert ("scan lines" in result.stderr) == is_said
