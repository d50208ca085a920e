"""Arrays in a GPU's memory, taken and given by DLPack."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Profile, Spanner, spanner_from_core

HOST = (1, 3)  # DLPack's numbers for plain memory, and pinned.
_CUDA = 2
_CUDA_MANAGED = 13
_LEGACY_STREAM = 1


def is_on_a_gpu(data: Any) -> bool:
    return hasattr(data, "__dlpack_device__") and data.__dlpack_device__()[0] not in HOST


def rows_on_gpu(data: Any) -> Any | None:
    """A capsule of points in the first GPU's memory, as floats or doubles; else None."""
    if not is_on_a_gpu(data) or len(getattr(data, "shape", ())) != 2:
        return None
    kind, number = data.__dlpack_device__()
    if kind not in (_CUDA, _CUDA_MANAGED) or number != 0 or "complex" in str(data.dtype):
        return None
    if not _core.cuda_is_usable():
        return None
    is_taken = str(data.dtype).endswith(("float32", "float64"))
    if hasattr(data, "detach"):  # PyTorch
        data = (data.detach() if is_taken else data.detach().double()).contiguous()
    elif hasattr(data, "flags"):  # CuPy
        data = data.astype(data.dtype if is_taken else "float64", order="C", copy=False)
    elif not is_taken:
        return None
    # The kernels run on that stream, so the producer makes it wait for the points.
    return data.__dlpack__(stream=_LEGACY_STREAM)


class DeviceArray:
    """An array on the first GPU, for `torch.from_dlpack` or `cupy.from_dlpack`, which copy nothing.

    Its memory lives for as long as any array that was made from it.
    """

    def __init__(
        self, lent: Any, shape: tuple[int, ...], dtype: type, fetch: Callable[[], NDArray[Any]]
    ) -> None:
        self._lent, self._fetch = lent, fetch
        self.shape = shape
        self.dtype: np.dtype[Any] = np.dtype(dtype)

    def __repr__(self) -> str:
        return f"DeviceArray(shape={self.shape}, dtype={self.dtype})"

    def __dlpack_device__(self) -> tuple[int, int]:
        return _CUDA, 0

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> Any:
        """The array was complete before the spanner was returned, so no `stream` has to wait."""
        if dl_device == (HOST[0], 0) and copy is not False:
            return self._fetch().__dlpack__()
        if copy or dl_device not in (None, (_CUDA, 0)):
            raise BufferError("this array can be shared on its own GPU, or copied to the host")
        return self._lent.__dlpack__(max_version=max_version)


class DeviceSpanner:
    """A spanner in a GPU's memory.

    Its `vertex_count`, `stretch`, `backend`, `profile` and `peak_device_bytes` are as a Spanner's.
    """

    backend = "cuda"

    def __init__(self, core: _core.DeviceSpanner) -> None:
        self._core = core
        self.vertex_count = core.vertex_count
        self.stretch = core.stretch
        self.profile = Profile(*core.profile)
        self.peak_device_bytes = core.peak_device_bytes

    # Made anew each time: a cycle of references would keep the GPU's memory from being freed.
    @property
    def edge_index(self) -> DeviceArray:
        """Shape (2, 2m), of int64: each edge in both directions."""
        shape = 2, self._core.columns
        return DeviceArray(
            self._core.edge_index, shape, np.int64, lambda: self.to_host().edge_index
        )

    @property
    def edge_weight(self) -> DeviceArray:
        """Shape (2m,), of float64: the weight of each column of `edge_index`."""
        shape = (self._core.columns,)
        return DeviceArray(
            self._core.edge_weight, shape, np.float64, lambda: self.to_host().edge_weight
        )

    def to_host(self) -> Spanner:
        """A copy in the host's memory."""
        return spanner_from_core(self._core.to_host(), None)
