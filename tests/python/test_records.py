"""Frames, records and laspy's objects are read as files are."""

import laspy
import numpy as np
import pandas as pd
import pytest
import spancover

pytestmark = pytest.mark.filterwarnings("error")
ROWS = np.random.default_rng(0).random((30, 3)).round(2) * 10
KINDS = np.arange(30) % 3
WEIGHTS = spancover.spanner(ROWS).weights


def frame():
    columns = {"Intensity": 40 * KINDS, "Z": ROWS[:, 2], "X": ROWS[:, 0], "Y": ROWS[:, 1]}
    return pd.DataFrame(columns).assign(Classification=KINDS, note="a")


def las():
    cloud = laspy.create(point_format=6, file_version="1.4")
    cloud.x, cloud.y, cloud.z = ROWS.T
    cloud.classification = KINDS
    return cloud


@pytest.mark.parametrize(
    "make", [frame, lambda: frame().to_records(index=False), las, lambda: las().points]
)
def test_columns_go_by_their_names(make):
    assert np.allclose(spancover.spanner(make()).weights, WEIGHTS)
    taken = spancover.read_points(make(), where={"classification": [0, 2]})
    assert np.allclose(taken[KINDS != 1], ROWS[KINDS != 1]) and np.isnan(taken[KINDS == 1]).all()
    with pytest.raises(ValueError, match=r"where= can take .*classification=2"):
        spancover.read_points(make(), where="classification=7")


def test_longitude_may_come_first():
    places = pd.DataFrame({"name": ["a", "b"], "lon": [0, 1], "lat": [60, 60]})
    for metric in None, "great-circle":
        assert spancover.spanner(places, metric=metric).weights == pytest.approx([55_597], abs=1)


def test_frames_without_telling_names_keep_all_their_columns():
    for columns in None, ["a", "b", "c"]:
        assert np.array_equal(
            spancover.spanner(pd.DataFrame(ROWS, columns=columns)).weights, WEIGHTS
        )
    table = pd.DataFrame([[0, 2], [2, 0]], columns=["x", "y"])
    assert spancover.spanner(table, metric="matrix").weights.tolist() == [2]


def test_the_warnings_of_a_file():
    with pytest.warns(UserWarning, match="'intensity' is read as one of 3"):
        spancover.spanner(pd.DataFrame(ROWS, columns=["a", "b", "intensity"]))
    with pytest.warns(UserWarning, match="1 of 3 rows are not finite"):
        spancover.spanner(pd.DataFrame({"x": pd.array([1, None, 3], "Int64"), "y": 0.5}))
    with pytest.warns(UserWarning, match="transpose"):
        spancover.spanner(ROWS.T)
    with pytest.raises(ValueError, match="edge list"):
        spancover.spanner(pd.DataFrame({"source": [1, 2], "target": [2, 3], "weight": 1.5}))
    cloud = las()
    cloud.withheld = KINDS == 0
    with pytest.warns(UserWarning, match="withheld"):
        assert (KINDS[spancover.spanner(cloud).edges] != 0).all()


def test_tiles_no_data_and_samples(tmp_path):
    paths = [tmp_path / "a.npy", tmp_path / "b.npy"]
    np.save(paths[0], ROWS[:10])
    np.save(paths[1], ROWS[10:])
    assert np.array_equal(spancover.read_points(paths), ROWS)
    assert np.array_equal(spancover.spanner(paths).weights, WEIGHTS)
    assert np.isnan(spancover.read_points(paths, no_data=[ROWS[12, 1], "origin"])[12]).all()
    farthest = np.linalg.norm(ROWS - ROWS[4], axis=1).argmax()
    assert spancover.sample(ROWS, 2, start=4).tolist() == [4, farthest]
    assert spancover.sample([0, 9, 4, 1], 3, metric=lambda a, b: abs(a - b)).tolist() == [0, 1, 2]
