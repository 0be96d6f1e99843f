"""What can be said of two tiers from their dimensions alone."""

import math
from collections.abc import Sequence

from .section import DRY_STONE, Section, Tier, setback_m

_BEYOND_THE_WEDGES = ("water_level_m", "moat_depth_m", "foundation_water_depth_m")
_SIZE = {"height_m", "batter_deg", "stone_depth_m"}


def height_with_tiers_m(section: Section) -> float:
    return section["height_m"] + (
        height_with_tiers_m(section.upper.section) if section.upper else 0
    )


def may_reach(
    section: Section, terrace_width_m: float, kh: float, passed: Sequence[Tier] = ()
) -> bool:
    """Whether a failure at `kh` could come out beyond the terrace. If not, a tier is harmless.

    Dry rubble rests on any plane flatter than φ − atan kh, so no wedge that thrusts is flatter.

    Args:
        passed: tiers that stand one on another above the section. The terrace is on the last.
    """
    walls = [section, *(tier.section for tier in passed)]
    if not all(map(_is_plain, walls)):
        return True
    depth, run, rise = section["stone_depth_m"], 0.0, section.given.get("embedment_m", 0)
    terraces = [*(tier.terrace_width_m for tier in passed), terrace_width_m]
    for wall, terrace in zip(walls, terraces, strict=True):
        bank = terrace * math.tan(math.radians(max(wall["backfill_slope_deg"], 0)))
        run += setback_m(wall) + terrace
        rise += wall["height_m"] + bank
    flattest = math.radians(section["backfill_friction_deg"]) - math.atan(kh)
    return math.atan2(rise + depth, run - depth) > flattest


def _is_plain(section: Section) -> bool:
    """Dry stones in dry rubble, of a known size."""
    names = section.given.keys()
    is_dry = names.isdisjoint(_BEYOND_THE_WEDGES) and section["structure"] == DRY_STONE
    return is_dry and not section.attached and names >= _SIZE
