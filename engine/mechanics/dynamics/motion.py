"""The ground's acceleration in time."""

import math
from dataclasses import dataclass

import numpy as np

GRAVITY = 9.80665


@dataclass(frozen=True, eq=False)
class Motion:
    """Evenly spaced samples, in g, joined by straight lines.

    Attributes:
        horizontal: positive where it drives a wall outward.
        vertical: positive where the ground accelerates upward, which adds to every weight.
    """

    dt_s: float
    horizontal: np.ndarray
    vertical: np.ndarray | None = None

    @property
    def peak_g(self) -> float:
        return float(np.abs(self.horizontal).max())

    @property
    def gravity(self) -> np.ndarray:
        """What a unit weight weighs at each sample. A stone thrown clear weighs next to nothing."""
        if self.vertical is None:
            return np.ones_like(self.horizontal)
        return np.maximum(1 + self.vertical, 1e-6)

    def directions(self) -> tuple["Motion", "Motion"]:
        """As recorded, and as the wall that faces the other way feels it."""
        return self, Motion(self.dt_s, -self.horizontal, self.vertical)

    def scaled(self, factor: float) -> "Motion":
        vertical = None if self.vertical is None else factor * self.vertical
        return Motion(self.dt_s, factor * self.horizontal, vertical)

    def refined(self, longest_step_s: float) -> "Motion":
        """The same motion, with each step cut into equal parts of at most `longest_step_s`."""
        parts = math.ceil(self.dt_s / longest_step_s - 1e-6)
        if parts <= 1:
            return self
        old = np.arange(len(self.horizontal))
        new = np.arange(old[-1] * parts + 1) / parts
        vertical = None if self.vertical is None else np.interp(new, old, self.vertical)
        return Motion(self.dt_s / parts, np.interp(new, old, self.horizontal), vertical)

    def peaks(self) -> np.ndarray:
        """Every crest above zero and every trough below it, in order."""
        padded = np.concatenate([[0.0], self.horizontal, [0.0]])
        values = padded[np.concatenate([[True], np.diff(padded) != 0])]
        before, here, after = values[:-2], values[1:-1], values[2:]
        return here[((here - before) * here > 0) & ((here - after) * here > 0)]
