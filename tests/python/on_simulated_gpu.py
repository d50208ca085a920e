"""Run by test_dlpack.py, with the module that is linked to the simulated card."""

import ctypes
import gc
import os
import sys

import numpy as np
import pytest
import spancover

CUDA, TO_DEVICE, TO_HOST = 2, 1, 2
runtime = ctypes.CDLL(spancover._core.__file__)
random = np.random.default_rng(0)


class Tensor(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_void_p),
        ("device", ctypes.c_int * 2),
        ("axes", ctypes.c_int),
        ("dtype", ctypes.c_uint8 * 4),
        ("shape", ctypes.POINTER(ctypes.c_int64)),
        ("strides", ctypes.POINTER(ctypes.c_int64)),
        ("offset", ctypes.c_uint64),
    )


def tensor_in(capsule):
    opened = ctypes.pythonapi.PyCapsule_GetPointer
    opened.restype, opened.argtypes = ctypes.c_void_p, (ctypes.py_object, ctypes.c_char_p)
    return Tensor.from_address(opened(capsule, b"dltensor"))


class DeviceArray:
    """Speaks DLPack. The host faults if it touches the memory, and no copy can be asked for."""

    def __init__(self, whole, columns=None, card=0):
        self.rows, self.card = whole[:, :columns], card
        self.shape, self.dtype = self.rows.shape, whole.dtype
        self.memory, size = ctypes.c_void_p(), ctypes.c_size_t(whole.nbytes)
        assert runtime.cudaMalloc(ctypes.byref(self.memory), size) == 0
        source = ctypes.c_void_p(whole.ctypes.data)
        assert runtime.cudaMemcpy(self.memory, source, size, TO_DEVICE) == 0

    def __del__(self):
        runtime.cudaFree(self.memory)

    def __dlpack_device__(self):
        return CUDA, self.card

    def __dlpack__(self, stream=None):
        assert stream == 1, "the producer must be told which stream will read"
        capsule = self.rows.__dlpack__()
        tensor = tensor_in(capsule)
        tensor.data, tensor.device[0] = self.memory.value, CUDA
        return capsule


def read_back(capsule):
    """As a consumer would see it. The simulator faults if the memory has been freed."""
    tensor = tensor_in(capsule)
    assert list(tensor.device) == [CUDA, 0] and tensor.offset == 0
    dtype = {(0, 64): np.int64, (2, 64): np.float64}[tuple(tensor.dtype[:2])]
    copy = np.empty(tensor.shape[: tensor.axes], dtype)
    assert [8 * step for step in tensor.strides[: tensor.axes]] == list(copy.strides)
    ends = ctypes.c_void_p(copy.ctypes.data), ctypes.c_void_p(tensor.data)
    assert runtime.cudaMemcpy(*ends, ctypes.c_size_t(copy.nbytes), TO_HOST) == 0
    return copy


def free_bytes():
    free, total = ctypes.c_size_t(), ctypes.c_size_t()
    runtime.cudaMemGetInfo(ctypes.byref(free), ctypes.byref(total))
    return free.value


def assert_same(built, points, **options):
    expected = spancover.spanner(points, backend="cpu", **options)
    assert built.backend == "cuda" and len(expected.edges) > 0
    assert np.array_equal(built.edges, expected.edges)
    assert np.array_equal(built.weights, expected.weights)


def points_in():
    points = random.random((200, 3))
    assert_same(spancover.spanner(DeviceArray(points), backend="cuda"), points)
    padded = random.random((80, 4), np.float32)
    assert_same(spancover.spanner(DeviceArray(padded, 3), backend="cuda"), padded[:, :3])
    with pytest.raises(ValueError, match="row after row"):
        spancover.spanner(DeviceArray(np.asfortranarray(points)), backend="cuda")


def batches():
    batch = np.repeat([0, 1, 2, 5, 6], [1, 150, 37, 2, 90])
    points = random.random((len(batch), 3), np.float32)
    points[[5, 188], 1] = np.nan, np.inf
    points[[7, 160, 161]] = points[0]
    options = {"batch": batch, "effort": "low"}
    assert_same(spancover.spanner(points, backend="cuda", **options), points, **options)
    options["metric"] = "manhattan"
    built = spancover.spanner(DeviceArray(points, 2), on_device=True, **options)
    assert_same(built.to_host(), points[:, :2], **options)


def edges_out():
    points = random.random((100, 2))
    expected = spancover.spanner(points, backend="cpu")
    gc.disable()  # A cycle of references would hold a card's memory for too long.
    before = free_bytes()
    built = spancover.spanner(points, on_device=True)
    index = built.edge_index
    assert index.__dlpack_device__() == (CUDA, 0) and index.shape == expected.edge_index.shape
    assert np.array_equal(np.from_dlpack(built.edge_weight, device="cpu"), expected.edge_weight)
    assert "dltensor_versioned" in repr(index.__dlpack__(max_version=(1, 0)))
    for refused in {"copy": True}, {"dl_device": (CUDA, 1)}, {"dl_device": (1, 0), "copy": False}:
        with pytest.raises(BufferError):
            index.__dlpack__(**refused)
    gc.collect()  # What pytest has kept of those errors.
    capsules = [index.__dlpack__(stream=77), built.edge_weight.__dlpack__()]
    del built, index
    assert np.array_equal(read_back(capsules[0]), expected.edge_index)
    assert np.array_equal(read_back(capsules[1]), expected.edge_weight)
    assert free_bytes() < before
    del capsules
    assert free_bytes() == before
    for rows in np.zeros((1, 3)), np.full((4, 3), np.nan):
        lone = spancover.spanner(DeviceArray(rows), on_device=True)
        assert lone.edge_index.shape == (2, 0) and lone.to_host().vertex_count == len(rows)


def wide_points():
    """A line in many dimensions, which makes the points large and the work small."""
    points = np.outer(np.arange(200), np.ones(256)).astype(np.float32)
    built = spancover.spanner(DeviceArray(points), on_device=True, effort="low")
    assert built.edge_index.shape == (2, 2 * 199)


def refusals():
    points = random.random((9, 2))
    for rows, options, cause in [
        (np.vstack([points, [[np.nan, 1e200], [1e200, 0]]]), {}, "row 10: .* overflow"),
        (np.array([[1, 1], [0, 0], [0, 1e-200]]), {}, "rows 1 and 2 .* underflows"),
        (points, {"metric": "great-circle"}, "not for great-circle"),
        (points, {"backend": "cpu"}, "excludes"),
        (points, {"batch": [0, 1]}, "length 2"),
        (points, {"batch": []}, "empty"),
        (points, {"exact": True}, "exact="),
        (points.astype(np.float16), {}, "float32 or float64"),
    ]:
        with pytest.raises(ValueError, match=cause):
            spancover.spanner(DeviceArray(rows), on_device=True, **options)
    with pytest.raises(ValueError, match="CUDA_VISIBLE_DEVICES"):
        spancover.spanner(DeviceArray(points, card=1), on_device=True)


def forks():
    points = random.random((50, 2))

    def check_child():
        if (child := os.fork()) == 0:
            assert not spancover.cuda_is_usable()
            with pytest.warns(UserWarning, match="forked .* going on with the CPU"):
                assert spancover.spanner(points).backend == "cpu"
            for options in {"backend": "cuda"}, {"on_device": True}:
                with pytest.raises(RuntimeError, match=r"forked .* 'spawn'"):
                    spancover.spanner(points, **options)
            os._exit(0)
        assert os.waitpid(child, 0)[1] == 0

    DeviceArray(points)  # Here another library has used CUDA, and then we have.
    check_child()
    assert spancover.spanner(points, backend="cuda").backend == "cuda"
    check_child()


globals()[sys.argv[1]]()
gc.collect()
