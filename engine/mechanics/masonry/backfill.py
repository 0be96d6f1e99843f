"""The ground behind a section, and the loads on it."""

from dataclasses import dataclass

import numpy as np

from .batch import Batch, PerSection


@dataclass(frozen=True)
class Backfill(PerSection):
    """All (m,). `friction` is φ in radians, and the wall friction δ is the same angle."""

    unit_weight: np.ndarray
    friction: np.ndarray
    tan_slope: np.ndarray
    uniform_kpa: np.ndarray
    strip_kpa: np.ndarray
    strip_start: np.ndarray
    strip_end: np.ndarray

    @classmethod
    def of(cls, batch: Batch) -> "Backfill":
        return cls(
            batch.backfill_unit_weight,
            np.radians(batch.backfill_friction_deg),
            np.tan(np.radians(batch.backfill_slope_deg)),
            batch.uniform_kpa,
            batch.strip_kpa,
            batch.strip_offset_m,
            batch.strip_offset_m + batch.strip_width_m,
        )

    def load(self, reach: np.ndarray) -> np.ndarray:
        """The load, in kN/m, on the ground from the back of the top stone to `reach` behind it."""
        under_strip = np.clip(reach, self.strip_start, self.strip_end) - self.strip_start
        return self.uniform_kpa * reach + self.strip_kpa * under_strip

    @property
    def kpa_at_wall(self) -> np.ndarray:
        """The load that starts right behind the top stone."""
        return self.uniform_kpa + np.where(self.strip_start == 0, self.strip_kpa, 0)
