"""The ground behind a retaining wall, and its thrust by trial wedges (試行くさび法).

x runs into the fill from the back of the wall's top, and y up from there.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..earth_pressure import Values, embankment_factor

_TRIALS = np.tan(np.radians(np.linspace(0, 89.9, 300)))


@dataclass(frozen=True)
class Ground:
    """Soil that slopes at `beta` until it is `embankment_m` higher, and is level beyond.

    Angles are in radians. An endless slope or strip ends at infinity.
    """

    unit_weight: float
    phi: float
    beta: float = 0.0
    embankment_m: float = math.inf
    uniform_kpa: float = 0.0
    strip_kpa: float = 0.0
    strip_start_m: float = 0.0
    strip_end_m: float = math.inf

    @property
    def shoulder_m(self) -> float:
        """Where the slope ends."""
        return self.embankment_m / math.tan(self.beta) if self.beta > 0 else math.inf

    @property
    def far_slope(self) -> float:
        return self.beta if math.isinf(self.shoulder_m) else 0.0

    def rise(self, x: Values) -> np.ndarray:
        return np.minimum(x, self.shoulder_m) * math.tan(self.beta)

    def area(self, x: Values) -> np.ndarray:
        """Of the soil above the wall's top, as far as x."""
        return self.rise(x) * (x - np.minimum(x, self.shoulder_m) / 2)

    def load(self, x: Values) -> np.ndarray:
        """In kN/m, on the ground as far as x."""
        under_strip = np.clip(x, self.strip_start_m, self.strip_end_m) - self.strip_start_m
        return self.uniform_kpa * x + self.strip_kpa * under_strip

    def equivalent_kpa(self, top_x: float, height: float) -> float:
        """The loads and the embankment as one endless surcharge on a back at `top_x`, by Iw."""

        def beyond(x: float) -> float:
            return 0.0 if math.isinf(x) else embankment_factor(max(x - top_x, 0), height)

        strip = self.strip_kpa * (beyond(self.strip_start_m) - beyond(self.strip_end_m))
        if math.isinf(self.shoulder_m):
            return self.uniform_kpa + strip
        # What is left of the slope counts as a step at its middle.
        soil = self.unit_weight * (self.embankment_m - float(self.rise(top_x)))
        return self.uniform_kpa + strip + soil * beyond((top_x + self.shoulder_m) / 2)


def trial_wedge(
    ground: Ground, top_x: float, height: float, alpha: float, delta: Values, kh: np.ndarray
) -> np.ndarray:
    """The greatest thrust at each `kh` on a back that meets the ground at `top_x`.

    A wedge of weight W above a plane at ω gives W·(sin(ω − φ) + kh·cos(ω − φ)) ÷
    cos(ω − φ − α − δ). Loads are part of W.
    """
    corners = [x for x in (ground.strip_end_m, ground.shoulder_m) if top_x < x < math.inf]
    reach = np.concatenate([top_x + height * _TRIALS, corners])  # Where each plane comes out.
    heel_x, heel_y = top_x + height * math.tan(alpha), ground.rise(top_x) - height
    run, climb = reach - heel_x, ground.rise(reach) - heel_y
    area = ground.area(reach) - ground.area(top_x) - heel_y * (reach - top_x)
    area -= (run * climb + (heel_x - top_x) * height) / 2
    weight = ground.unit_weight * area + ground.load(reach) - ground.load(top_x)
    slip = np.arctan2(climb, run) - ground.phi  # (wedges,); below, (kh, wedges)
    push = np.maximum(np.sin(slip) + kh[:, None] * np.cos(slip), 0)
    hold = np.cos(slip - alpha - np.reshape(delta, (-1, 1)))
    return (np.maximum(weight, 0) * push / np.where(hold > 1e-6, hold, np.inf)).max(axis=1)
