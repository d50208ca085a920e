"""Lidar and depth data: attributes, filters, tiles, marks for missing values, and samples."""

import json
import struct
from pathlib import Path

import laspy
import numpy as np
import pytest
import spancover
from scipy.spatial.distance import cdist

random = np.random.default_rng(0)
ROWS = np.round(random.random((60, 3)) * 50 + [500_000, 5_000_000, 100], 2)
CLASSES = np.tile([2, 5, 6], 20)
UTM = 'PROJCS["UTM",GEOGCS["g",UNIT["degree",0.01745]],UNIT["metre",1],AUTHORITY["EPSG","{}"]]'


def write_las(name, point_format=6, wkt=None, keys=None, **attributes):
    cloud = laspy.create(point_format=point_format, file_version="1.4")
    cloud.header.offsets = ROWS[0]
    cloud.add_extra_dim(laspy.ExtraBytesParams("width", "i2", scales=[0.5], offsets=[3]))
    cloud.x, cloud.y, cloud.z = ROWS.T
    for key, values in {"classification": CLASSES, **attributes}.items():
        cloud[key] = values
    if wkt:
        cloud.vlrs.append(laspy.VLR("LASF_Projection", 2112, record_data=wkt.encode()))
    if keys:
        entries = [[1, 1, 0, len(keys)], *([key, 0, 1, value] for key, value in keys.items())]
        cloud.vlrs.append(
            laspy.VLR("LASF_Projection", 34735, record_data=np.uint16(entries).tobytes())
        )
    cloud.write(name)
    return cloud


def info(cli, *arguments, word=None):
    result = cli.run("info", *arguments, "--json")
    assert word in result.stderr if word else not result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize("point_format", range(11))
@pytest.mark.parametrize("name", ["a.las", "a.laz"])
def test_every_attribute_of_las_is_laspys(cli, name, point_format):
    cloud = write_las(name, point_format)
    raw = cloud.points.array.view(np.uint8).reshape(len(ROWS), -1)
    raw[:, 12:] = random.integers(0, 64, raw[:, 12:].shape) * 4 % 127
    cloud.withheld = np.zeros(len(ROWS), int)
    cloud.write(name)
    cloud = laspy.read(name)
    waves = "wavepacket", "return_point", "x_t", "y_t", "z_t"
    for column in list(cloud.point_format.dimension_names)[3:]:
        if not column.startswith(waves) and column != "gps_time":
            found = spancover.read_points(name, columns=[column])
            assert np.array_equal(found[:, 0], cloud[column]), column


def write_each_format():
    write_las("a.las")
    rows = "".join(f"{x} {y} {z} {kind}\n" for (x, y, z), kind in zip(ROWS, CLASSES, strict=True))
    fields = "x", "y", "z", "Classification"
    properties = "".join(f"property double {name}\n" for name in fields)
    Path("a.ply").write_text(
        f"ply\nformat ascii 1.0\nelement vertex 60\n{properties}end_header\n{rows}"
    )
    Path("a.pcd").write_text(f"FIELDS {' '.join(fields)}\nPOINTS 60\nDATA ascii\n{rows}")
    Path("a.txt").write_text(f"{' '.join(fields)}\n{rows}")
    np.save("a.npy", np.rec.fromarrays([*ROWS.T, CLASSES], names=fields))


@pytest.mark.parametrize("name", ["a.las", "a.ply", "a.pcd", "a.txt", "a.npy"])
def test_a_filter_leaves_rows_in_their_places(cli, name):
    write_each_format()
    assert not cli.run("spanner", name, "--where", "classification=2,6", "-qo", "e.npy").stderr
    assert np.unique(np.load("e.npy")).tolist() == np.flatnonzero(CLASSES != 5).tolist()
    assert (
        info(cli, name, "--where", "classification=2,5", "--where", "classification=5,6")[
            "vertices"
        ]
        == 20
    )
    refusal = cli.error("info", name, "--where", "classification=9")
    assert all(f"lassification={kind}'" in refusal for kind in (2, 5, 6))
    assert "--where: there is no column 'kind'" in cli.error("info", name, "--where", "kind=2")
    options = "--mass-column", "classification"
    assert cli.json("transport", name, "a.las", *options)["total_mass_a"] == CLASSES.sum()


def test_filters_take_words_and_refuse_what_they_cannot_do(cli):
    Path("a.csv").write_text("x,y,kind\n0.5,1,bare earth\n1.5,2,tree\n2.5,0,bare earth\n")
    assert info(cli, "a.csv", "--where", "kind=bare earth")["vertices"] == 2
    assert "NAME=V" in cli.error("info", "a.csv", "--where", "x>=1")
    assert "'origin'" in cli.error("info", "a.csv", "--no-data", "zero")
    assert "for points" in cli.error("info", "-", "--where", "u=1", input="u,v,weight\n1,2,3\n")


def test_withheld_points_get_no_edges(cli):
    for point_format in 1, 6:
        write_las("a.las", point_format, withheld=np.arange(60) < 7)
        assert info(cli, "a.las", word="7 of 60 points are flagged as withheld")["vertices"] == 53
        assert info(cli, "a.las", "--where", "withheld=0,1")["vertices"] == 60


@pytest.mark.parametrize(
    ("columns", "value", "mark"),
    [(2, -9999, "-9999"), (2, np.finfo("f4").min, "-3.4e38"), (slice(3), 0, "origin")],
)
def test_marks_for_missing_values(cli, columns, value, mark):
    rows = ROWS.astype(np.float32)
    rows[10:20, columns] = value
    np.save("a.npy", rows)
    assert info(cli, "a.npy", word="--no-data")["vertices"] == 60
    assert info(cli, "a.npy", "--no-data", mark)["vertices"] == 50


@pytest.mark.parametrize(
    ("system", "word", "factor"),
    [
        ({"wkt": UTM.format(26910)}, None, 1),
        ({"wkt": UTM.format(3857)}, "Web Mercator", 1),
        ({"keys": {1024: 1, 3072: 3857}}, "Web Mercator", 1),
        (
            {"wkt": f'COMPD_CS["c",{UTM.format(1)},VERT_CS["v",UNIT["foot",0.3048]]]'},
            "feet",
            0.3048,
        ),
        ({"keys": {1024: 1, 3076: 9002, 4099: 9001}}, "feet", 1 / 0.3048),
        ({"keys": {1024: 1, 3076: 9002, 4099: 9002}}, None, 1),
    ],
)
def test_the_units_of_las(cli, system, word, factor):
    write_las("a.las", **system)
    assert info(cli, "a.las", word=word)["bbox_max"][2] == pytest.approx(factor * ROWS[:, 2].max())


def test_tiles_follow_one_another(cli):
    Path("a.csv").write_text("p,q\n0.5,0\n1.5,0\n")
    Path("b.csv").write_text("q,p\n0,3.5\n0,0.25\n")
    edges = cli.run("spanner", "a.csv", "b.csv", "-qo", "-").stdout
    assert edges.splitlines() == ["0 1 1", "0 3 0.25", "1 2 2"]
    assert cli.json("cover", "a.csv", "b.csv", "a.csv", "-o", "c.spc")["vertices"] == 6
    assert "replace the input" in cli.error("spanner", "a.csv", "b.csv", "-o", "b.csv")
    Path("a.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    Path("b.obj").write_text("v 1 1 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    mesh = info(cli, "a.obj", "b.obj", "--metric", "geodesic")
    assert (mesh["faces"], mesh["components"]) == (2, 1)


def test_tiles_that_do_not_fit_are_both_named(cli):
    write_las("plain.las", classification=np.ones(60, int))
    write_las("west.las", wkt=UTM.format(26910))
    write_las("same.las", keys={1024: 1, 3072: 26910, 4096: 5703})
    write_las("east.las", wkt=UTM.format(26911))
    Path("flat.txt").write_text("0.5 1\n")
    assert (
        info(cli, "plain.las", "west.las", "same.las", "--where", "classification=2")["vertices"]
        == 40
    )
    refusal = cli.error("info", "plain.las", "west.las", "east.las")
    assert "west.las and east.las" in refusal and "EPSG:26910 and EPSG:26911" in refusal
    assert "west.las and flat.txt" in cli.error("info", "west.las", "flat.txt")
    refusal = cli.error("info", "plain.las", "west.las", "--where", "classification=9")
    assert "=1'" in refusal and "=6'" in refusal


def depth_image():
    down, across = np.mgrid[:30, :40]
    return np.dstack([across, down, 50 + 5 * np.sin(across / 9) + down / 3]) + 0.5


@pytest.mark.parametrize(
    ("array", "word"),
    [
        (depth_image(), None),
        (random.random((40, 40)), None),
        (depth_image()[..., 2], "image"),
        (depth_image().transpose(2, 0, 1), "--transpose"),
        (random.random((5, 100, 3)), "batch"),
        (random.random((50, 3)) * [0.01, 0.01, 30] + [7, 46, 500], "degrees"),
    ],
)
def test_arrays_that_are_no_lists_of_points(cli, array, word):
    np.save("a.npy", array)
    info(cli, "a.npy", word=word)


def test_channels_that_come_first(cli):
    np.save("a.npy", depth_image().transpose(2, 0, 1))
    assert np.array_equal(
        spancover.read_points("a.npy", transpose=True), depth_image().reshape(-1, 3)
    )


def test_heights_matter_only_at_short_range(cli):
    for degrees, word in (0.0001, "height"), (3, None):
        Path("a.csv").write_text(f"lon,lat,height\n7,46,500\n{7 + degrees},46,530\n")
        assert info(cli, "a.csv", word=word)["metric"] == "great-circle"


def test_bare_floats_with_a_count_and_doubles(cli):
    rows = np.round(random.normal(size=(200, 3)) * [300, 300, 20] + [0, 0, 1800])
    Path("a.bin").write_bytes(struct.pack("<II", 200, 3) + rows.astype("f4").tobytes())
    Path("b.bin").write_bytes(rows.tobytes())
    Path("c.bin").write_bytes((rows / 7).tobytes())
    for name, word, expected in (
        ("a.bin", "header", rows),
        ("b.bin", "doubles", rows),
        ("c.bin", "doubles", rows / 7),
    ):
        assert info(cli, name, word=word)["bbox_max"] == expected.max(axis=0).tolist()


@pytest.mark.parametrize(
    "metric", ["euclidean", "manhattan", "chebyshev", "matrix", "great-circle"]
)
def test_a_sample_is_that_of_brute_force(cli, metric):
    rows = random.random((700, 2)) * 60
    if metric == "great-circle":
        latitude, longitude = np.radians(rows).T
        ball = np.c_[
            np.cos(latitude) * np.cos(longitude),
            np.cos(latitude) * np.sin(longitude),
            np.sin(latitude),
        ]
        gaps = cdist(ball, ball)
    else:
        rows = np.round(rows / 3)  # Many ties, and copies.
        gaps = cdist(
            rows, rows, {"manhattan": "cityblock", "matrix": "cityblock"}.get(metric, metric)
        )
    np.save("p.npy", gaps if metric == "matrix" else rows)
    expected, nearest = [5], np.full(700, np.inf)
    while len(expected) < 600:
        nearest = np.minimum(nearest, gaps[expected[-1]])
        nearest[expected[-1]] = -1
        expected.append(int(nearest.argmax()))
    found = cli.run("sample", "p.npy", 600, "--metric", metric, "--start", 5).stdout.split()
    assert list(map(int, found)) == expected


def test_a_sample_as_a_cloud_and_without_strays(cli):
    write_las("a.las")
    cli.run("sample", "a.las", 20, "--where", "classification=5", "-o", "s.ply")
    assert np.allclose(
        np.sort(spancover.read_points("s.ply"), 0),
        np.sort(ROWS[CLASSES == 5], 0),
        atol=1e-6,
        rtol=0,
    )
    assert "20 vertices" in cli.error("sample", "a.las", 21, "--where", "classification=5")
    Path("a.obj").write_text("v 9 9 9\nv 0 0 0\nv 1 0 0\nv 0 2 0\nf 2 3 4\n")
    result = cli.run("sample", "a.obj", 3, "--metric", "geodesic")
    assert (result.stdout.split(), result.stderr) == (["1", "3", "2"], "")
