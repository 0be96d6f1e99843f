"""A metre of slab in bending, with bars in its tension face alone."""

import math
from dataclasses import dataclass

_WIDTH_MM = 1000
_MODULAR_RATIO = 15


@dataclass(frozen=True)
class Reinforcement:
    """Bars of `area_mm2` per metre, `depth_mm` from the compressed face. Stresses are in N/mm²."""

    area_mm2: float
    depth_mm: float
    steel_yield: float
    concrete_strength: float

    @property
    def block_mm(self) -> float:
        """The depth of the concrete that balances the yielding bars."""
        return self.area_mm2 * self.steel_yield / (0.85 * self.concrete_strength * _WIDTH_MM)

    @property
    def ultimate_moment(self) -> float:
        """Mu = As·σsy·(d − As·σsy ÷ (1.7·σck·b)), in kN·m/m."""
        return self.area_mm2 * self.steel_yield * (self.depth_mm - self.block_mm / 2) / 1e6

    def stresses_per_moment(self) -> tuple[float, float]:
        """In the concrete and in the bars of the cracked section, for 1 kN·m/m."""
        ratio = _MODULAR_RATIO * self.area_mm2 / (_WIDTH_MM * self.depth_mm)
        neutral_axis = (math.sqrt(ratio**2 + 2 * ratio) - ratio) * self.depth_mm
        force = 1e6 / (self.depth_mm - neutral_axis / 3)
        return 2 * force / (neutral_axis * _WIDTH_MM), force / self.area_mm2
