"""A property that is computed once."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached(Generic[Value]):
    """As `functools.cached_property`, whose lock before Python 3.12 can hang a forked child."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute
        self._renew_lock()
        os.register_at_fork(after_in_child=self._renew_lock)

    def _renew_lock(self) -> None:
        self._lock = threading.Lock()

    def __get__(self, instance: Any, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        known: dict[str, Value] = vars(instance)
        with self._lock:  # An oracle is large, so threads that ask together must not each make one.
            if self._compute.__name__ not in known:
                known[self._compute.__name__] = self._compute(instance)
        return known[self._compute.__name__]
