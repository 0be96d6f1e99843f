"""Slow computations that one job asks for more than once.

A result is found again only by the whole value of what it was computed from, or by the very object
if that is frozen, and is dropped when the job ends. So none can be stale.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from functools import wraps
from hashlib import sha256
from typing import Any, ParamSpec, TypeVar

import numpy as np

MOST_KEPT = 4096  # Of each function. The oldest go first.

Arguments = ParamSpec("Arguments")
Frozen = TypeVar("Frozen")
Result = TypeVar("Result")

_kept: ContextVar[dict[Callable, dict] | None] = ContextVar("kept", default=None)


@contextmanager
def reusing() -> Iterator[None]:
    """Within it, and on this thread alone, `reusable` functions keep their results."""
    outer = _kept.get()
    token = _kept.set({} if outer is None else outer)
    try:
        yield
    finally:
        _kept.reset(token)


def reusable(compute: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function of its arguments alone, whose result is small and is never altered."""

    @wraps(compute)
    def reused(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        if (kept := _kept.get()) is None:
            return compute(*arguments, **named)
        key = sha256(repr(_value((arguments, tuple(named.items())))).encode()).digest()
        return _found(kept.setdefault(compute, {}), key, lambda: compute(*arguments, **named))

    return reused


def reusable_for_the_same(compute: Callable[[Frozen], Result]) -> Callable[[Frozen], Result]:
    """The same for a function of one frozen object, whose value would take too long to compare."""

    @wraps(compute)
    def reused(item: Frozen) -> Result:
        if (kept := _kept.get()) is None:
            return compute(item)
        # The object is kept too, so that no other can take its id.
        return _found(kept.setdefault(compute, {}), id(item), lambda: (compute(item), item))[0]

    return reused


def _found(kept: dict[Hashable, Result], key: Hashable, compute: Callable[[], Result]) -> Result:
    if key not in kept:
        kept[key] = compute()
        if len(kept) > MOST_KEPT:
            del kept[next(iter(kept))]
    return kept[key]


def _value(item: Any) -> Any:
    """In plain types, whose `repr` loses nothing. Any other type is refused."""
    if item is None or isinstance(item, (str, int, float)):
        return item
    if isinstance(item, (np.ndarray, np.generic)) and not item.dtype.hasobject:
        return item.dtype.str, item.shape, item.tobytes()
    if isinstance(item, (tuple, list)):
        return list(map(_value, item))
    if is_dataclass(item):
        return type(item).__name__, [_value(getattr(item, each.name)) for each in fields(item)]
    raise TypeError(f"{type(item).__name__} cannot be compared by value")
