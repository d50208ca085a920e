"""The check of a GPU against the CPU."""

from __future__ import annotations

from typing import NamedTuple

from . import _core


class SelfTestCase(NamedTuple):
    input: str
    points: int
    agrees: bool
    cpu_seconds: float
    gpu_seconds: float
    peak_device_bytes: int


def self_test(*, quick: bool = False) -> tuple[str, list[SelfTestCase]]:
    """The card's name, and spanners built on both back ends. RuntimeError without a usable GPU."""
    card, cases = _core.self_test(quick)
    return card, [SelfTestCase(*case) for case in cases]
