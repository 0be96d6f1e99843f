"""Checks that differ from section to section only in their values and outcomes."""

from collections.abc import Iterator, Sequence
from typing import Any

from .method import Check


class CheckSeries(Sequence[Check]):
    """A `Check` is made only when it is asked for, and a diagnosis stores them without asking.

    Attributes:
        kinds: the same object for many sections. Its own values and outcomes mean nothing.
    """

    __slots__ = ("kinds", "outcomes", "values")

    def __init__(
        self, kinds: tuple[Check, ...], values: Sequence[float | None], outcomes: Sequence[Any]
    ) -> None:
        self.kinds, self.values, self.outcomes = kinds, values, outcomes

    def __len__(self) -> int:
        return len(self.kinds)

    def __iter__(self) -> Iterator[Check]:
        for kind, value, outcome in zip(self.kinds, self.values, self.outcomes, strict=True):
            name, load_case, variant, _, unit, required, limit_kind, _ = kind
            yield Check(name, load_case, variant, value, unit, required, limit_kind, outcome)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __repr__(self) -> str:
        return repr(tuple(self))
