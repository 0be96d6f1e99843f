"""One line for each section, all read in a single call."""

import numpy as np

from ..slip.lines import rising

_FEW_STRETCHES = 4


class ManyLines:
    """(m, k) points from left to right, level beyond their ends.

    The lines are laid end to end as one, and each section's x is moved to where its own lies.
    Where many lines have only a few stretches that rise, it is quicker to add up those rises.
    """

    def __init__(self, x: np.ndarray, y: np.ndarray) -> None:
        self._first, self._last = x[:, :1, None], x[:, -1:, None]
        self._shift = np.arange(len(x))[:, None, None] * (x.max() - x.min() + 1)
        self._x, self._y = (x + self._shift[:, 0]).ravel(), y.ravel()
        self._start, self._stretches = y[:, :1, None], _sloping(x, y) if len(x) > 1 else None

    @classmethod
    def rising(cls, x: np.ndarray, y: np.ndarray) -> "ManyLines":
        """An overhang is cut off, and a step leans by a hair."""
        return cls(rising(x), y)

    def level_at(self, x: np.ndarray) -> np.ndarray:
        """At (..., m, n, t) places."""
        if self._stretches is not None and 0 < len(self._stretches) <= _FEW_STRETCHES:
            level = self._start
            for start, end, slope in self._stretches:
                rise = np.maximum(x, start)
                np.minimum(rise, end, out=rise)
                rise -= start
                rise *= slope
                level = np.add(level, rise, out=rise)
            return level
        if len(self._shift) > 1:
            x = np.maximum(x, self._first)
            np.minimum(x, self._last, out=x)
            x += self._shift
        return np.interp(x, self._x, self._y)


def _sloping(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The start, end and slope of each straight stretch that is not level, (k, 3, m, 1, 1)."""

    def slopes_of(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return np.diff(y) / np.maximum(np.diff(x), 1e-100)

    slopes = slopes_of(x, y)
    bends = (np.abs(np.diff(slopes)) > 1e-10 * np.abs(slopes[:, 1:])).any(axis=0)
    x, y = (values[:, np.concatenate([[True], bends, [True]])] for values in (x, y))
    stretches = np.stack([x[:, :-1].T, x[:, 1:].T, slopes_of(x, y).T], axis=1)
    return stretches[(np.abs(np.diff(y)) > 1e-12).any(axis=0), ..., None, None]
