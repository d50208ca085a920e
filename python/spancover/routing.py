"""Compact routing. Labels, tables and headers are bytes, as they would be in a network."""

from __future__ import annotations

from typing import NamedTuple

from . import _core
from ._graph import as_vertices

__all__ = ["Route", "Router", "make_header", "step"]


class Route(NamedTuple):
    """The `vertices` that a packet visits, and the `length` of its way; inf if there is none."""

    length: float
    vertices: list[int]


class Router:
    """Made by `TreeCover.router`."""

    def __init__(self, scheme: _core.Scheme, vertex_count: int) -> None:
        self._scheme = scheme
        self._vertex_count = vertex_count

    def label(self, vertex: int) -> bytes:
        """The address of a vertex, which a packet for it carries."""
        return self._scheme.label(self._checked(vertex))

    def table(self, vertex: int) -> bytes:
        """What a vertex stores to forward packets."""
        return self._scheme.table(self._checked(vertex))

    def neighbour(self, vertex: int, port: int) -> int:
        """Where a port leads."""
        return self._scheme.neighbour(self._checked(vertex), port)

    def route(self, source: int, target: int) -> Route:
        """Forwards a packet by `step`, hop by hop."""
        length, vertices = self._scheme.route(self._checked(source), self._checked(target))
        return Route(length, vertices.tolist())

    def _checked(self, vertex: int) -> int:
        return int(as_vertices(vertex, self._vertex_count))


def make_header(source_label: bytes, target_label: bytes) -> bytes | None:
    """A packet's first header; None if the two are not connected.

    With short labels, give the source's table in place of its label.
    """
    return _core.make_header(source_label, target_label)


def step(table: bytes, header: bytes, target_label: bytes) -> tuple[int, bytes] | None:
    """One decision: the port to take and the next header, or None on arrival."""
    return _core.step(table, header, target_label)
