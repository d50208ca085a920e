import os
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

version: str

class Graph:
    def __init__(
        self, size: int, ends: NDArray[np.int32], weights: NDArray[np.float64], /
    ) -> None: ...
    vertex_count: int
    edges: NDArray[np.int32]
    weights: NDArray[np.float64]
    def lightness(self) -> float: ...
    def minimum_spanning_forest(self) -> Graph: ...

class Spanner(Graph):
    stretch: float
    backend: str
    peak_device_bytes: int
    profile: tuple[int, int, int, int, int]

class DeviceSpanner:
    vertex_count: int
    stretch: float
    peak_device_bytes: int
    profile: tuple[int, int, int, int, int]
    columns: int
    edge_index: object
    edge_weight: object
    def to_host(self) -> Spanner: ...

class Reading:
    def __init__(
        self,
        format: str,
        columns: list[str],
        metric: str | None,
        decimal: str,
        header: bool | None,
        transpose: bool,
        stride: int,
        neighbours: int,
        coordinates: str | os.PathLike[str],
        where: list[str],
        no_data: list[str],
        /,
    ) -> None: ...

class Source:
    @staticmethod
    def points(rows: NDArray[np.float64], metric: str, /) -> Source: ...
    @staticmethod
    def graph(graph: Graph, /) -> Source: ...
    @staticmethod
    def custom(size: int, distance: Callable[[int, int], float], /) -> Source: ...
    @staticmethod
    def read(paths: list[str | os.PathLike[str]], reading: Reading, /) -> Source: ...
    @staticmethod
    def parse(data: bytes, name: str, reading: Reading, /) -> Source: ...
    @staticmethod
    def records(
        names: list[str],
        numeric: list[int],
        rows: Callable[[list[int]], NDArray[np.float64]],
        texts: Callable[[int], list[str]],
        reading: Reading,
        /,
    ) -> Source: ...
    @staticmethod
    def generate(kind: str, count: int, dimension: int, seed: int, /) -> Source: ...
    def with_faces(self, corners: NDArray[np.int32], /) -> Source: ...
    def with_neighbours(self, count: int, /) -> Source: ...
    def with_places(self, places: Source, /) -> Source: ...
    def with_parts_joined(self) -> Source: ...
    places: Source
    metric: str
    vertex_count: int
    has_literal_ids: bool
    faces: NDArray[np.int32]
    measured_graph: Graph | None
    ids: list[int | str]
    coordinates: NDArray[np.float64] | None
    as_graph: Graph | None

class Options:
    def __init__(
        self,
        stretch: float,
        method: str,
        backend: str,
        threads: int,
        seed: int,
        memory: int,
        max_edges: int,
        max_trees: int,
        max_demands: int,
        listener: Callable[[str, float], None],
        effort: str,
        /,
    ) -> None: ...

class Verdict:
    holds: bool
    tried_every_pair: bool
    pairs: int
    worst_stretch: float
    mean_stretch: float
    worst_pair: tuple[int, int]

class TreeCover:
    @staticmethod
    def build(source: Source, options: Options, /) -> TreeCover: ...
    @staticmethod
    def profile(source: Source, options: Options, /) -> tuple[TreeCover, float, float]: ...
    @staticmethod
    def load(path: str | os.PathLike[str], /) -> TreeCover: ...
    @staticmethod
    def from_bytes(data: bytes, /) -> TreeCover: ...
    def to_bytes(self) -> bytes: ...
    def save(self, path: str | os.PathLike[str], /) -> None: ...
    def with_ids(
        self, numbers: list[int], names: list[str], are_literals: bool, /
    ) -> TreeCover: ...
    def tree(self, index: int, /) -> Graph: ...
    def verify(self, every_pair: bool, /) -> Verdict: ...
    def draw(self, as_page: bool, title: str, tree: int | None, /) -> str: ...
    source: Source
    spanner: Spanner
    stretch: float
    max_degree: int
    lightness: float
    least_weight: float
    parents: NDArray[np.int32]

class Oracle:
    def __init__(self, cover: TreeCover, /) -> None: ...
    def query(
        self, us: NDArray[np.int32], vs: NDArray[np.int32], threads: int, /
    ) -> tuple[NDArray[np.float64], NDArray[np.int32]]: ...
    def block(
        self, sources: NDArray[np.int32], targets: NDArray[np.int32], threads: int, /
    ) -> NDArray[np.float64]: ...
    def path(self, u: int, v: int, /) -> NDArray[np.int32]: ...

class Tracer:
    def __init__(self, source: Source, /) -> None: ...
    def trace(self, path: list[int], /) -> NDArray[np.float64]: ...

class Locator:
    def __init__(self, source: Source, /) -> None: ...
    def snap(
        self, places: NDArray[np.float64], /
    ) -> tuple[NDArray[np.int32], NDArray[np.float64]]: ...

class Search:
    def fill_doubles(
        self,
        sources: NDArray[np.int32],
        targets: NDArray[np.int32],
        table: NDArray[np.float64],
        threads: int,
        /,
    ) -> None: ...
    def fill_floats(
        self,
        sources: NDArray[np.int32],
        targets: NDArray[np.int32],
        table: NDArray[np.float32],
        threads: int,
        /,
    ) -> None: ...
    def path(self, u: int, v: int, /) -> list[int]: ...
    def __init__(self, graph: Graph, /) -> None: ...
    def nearest_of(
        self, sources: NDArray[np.int32], /
    ) -> tuple[NDArray[np.float64], NDArray[np.int32]]: ...
    def within(
        self, sources: NDArray[np.int32], radius: float, threads: int, /
    ) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.float64]]: ...
    def farthest_points(self, count: int, start: int, /) -> NDArray[np.int32]: ...

class Scheme:
    def __init__(
        self, cover: TreeCover, slack: float, port_of: Callable[[int, int], int] | None, /
    ) -> None: ...
    def label(self, vertex: int, /) -> bytes: ...
    def table(self, vertex: int, /) -> bytes: ...
    def neighbour(self, vertex: int, port: int, /) -> int: ...
    def route(self, u: int, v: int, /) -> tuple[float, NDArray[np.int32]]: ...

class ShortScheme(Scheme): ...

class Family:
    def __init__(self, source: Source, options: Options, /) -> None: ...
    size: int
    vertex_count: int
    def label(self, vertex: int, /) -> bytes: ...
    def tree(self, hierarchy: int, residue: int, pair: int, /) -> Graph: ...
    def path(
        self, u: int, v: int, /
    ) -> tuple[tuple[int, int, int], list[int], float, float] | None: ...

def choose_tree(source: bytes, target: bytes, /) -> tuple[int, int, int] | None: ...
def self_test(quick: bool, /) -> tuple[str, list[tuple[str, int, bool, float, float, int]]]: ...
def transport(
    a: Source, masses_a: list[float], b: Source, masses_b: list[float], options: Options, /
) -> tuple[float, float, NDArray[np.int32], NDArray[np.float64]]: ...
def read_clouds(
    a: str | os.PathLike[str],
    b: str | os.PathLike[str],
    metric: str | None,
    a_lacks_masses: bool,
    b_lacks_masses: bool,
    /,
) -> tuple[Source, Source]: ...
def verify(
    source: Source,
    spanner: Graph,
    stretch: float,
    every_pair: bool,
    threads: int,
    seed: int,
    listener: Callable[[str, float], None],
    /,
) -> Verdict: ...
def cuda_is_usable() -> bool: ...
def build_spanner(source: Source, options: Options, is_exact: bool, /) -> Spanner: ...
def make_header(source: bytes, target: bytes, /) -> bytes | None: ...
def step(table: bytes, header: bytes, target: bytes, /) -> tuple[int, bytes] | None: ...
def farthest_points(
    source: Source, count: int, start: int, threads: int, /
) -> NDArray[np.int32]: ...
def require_table_memory(rows: int, columns: int, entry_bytes: int, /) -> None: ...
def require_resident() -> None: ...
def build_batch_spanner(
    source: Source, batch: NDArray[np.int64], options: Options, /
) -> Spanner: ...
def build_spanner_from_device(rows: object, metric: str, options: Options, /) -> Spanner: ...
def build_spanner_on_device(
    rows: object, metric: str, options: Options, batch: NDArray[np.int64] | None, /
) -> DeviceSpanner: ...
def send_and_build_spanner(
    source: Source, options: Options, batch: NDArray[np.int64] | None, /
) -> DeviceSpanner: ...
def run_program(arguments: list[bytes], /) -> int: ...
def surface_graph(source: Source, /) -> Graph: ...
def draw_cells(source: Source, cells: NDArray[np.int32], title: str, /) -> str: ...
