"""Run by test_dlpack.py, with the module that is linked to the simulated card."""

import ctypes

import numpy as np
import pytest
import spancover

CUDA, TO_DEVICE = 2, 1
runtime = ctypes.CDLL(spancover._core.__file__)


class TensorStart(ctypes.Structure):
    _fields_ = (("data", ctypes.c_void_p), ("device", ctypes.c_int))


class DeviceArray:
    """Speaks DLPack. The host faults if it touches the memory, and no copy can be asked for."""

    def __init__(self, rows):
        self.rows, self.shape, self.dtype = rows, rows.shape, rows.dtype
        self.memory, size = ctypes.c_void_p(), ctypes.c_size_t(rows.nbytes)
        assert runtime.cudaMalloc(ctypes.byref(self.memory), size) == 0
        source = ctypes.c_void_p(rows.ctypes.data)
        assert runtime.cudaMemcpy(self.memory, source, size, TO_DEVICE) == 0

    def __dlpack_device__(self):
        return CUDA, 0

    def __dlpack__(self, stream=None):
        capsule = self.rows.__dlpack__()
        opened = ctypes.pythonapi.PyCapsule_GetPointer
        opened.restype, opened.argtypes = ctypes.c_void_p, (ctypes.py_object, ctypes.c_char_p)
        tensor = TensorStart.from_address(opened(capsule, b"dltensor"))
        tensor.data, tensor.device = self.memory.value, CUDA
        return capsule


points = np.random.default_rng(0).random((200, 3))
built = spancover.spanner(DeviceArray(points), backend="cuda")
expected = spancover.spanner(points, backend="cpu")
assert built.backend == "cuda"
assert np.array_equal(built.edges, expected.edges)
assert np.array_equal(built.weights, expected.weights)
with pytest.raises(ValueError, match="row after row"):
    spancover.spanner(DeviceArray(np.asfortranarray(points)), backend="cuda")
