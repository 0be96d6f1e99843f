"""From a section's inputs, surveys and tiers to its `Site`."""

import math
from dataclasses import replace

import numpy as np
import shapely

from ..inventory.inputs.site import FRONT_DROP, MOAT_DEPTH, WATER_LEVEL
from ..mechanics.site import ENDLESS_M, Site, SoilLayer, StripLoad
from ..mechanics.slip.ground import Soil
from ..mechanics.slip.lines import level_at
from ..messages import Message
from .countermeasures import anchor_on, buttress_on, countermeasures_of, net_of
from .defaults import uniform_load_kpa
from .loads import loads_of
from .outlines import outline_of
from .reused import reusable_for_the_same
from .section import Section

_SURVEY_STEP_M = 0.25  # Surveyed ground is the median of each stretch this long,
_SURVEY_TOLERANCE_M = 0.05  # and is straightened within this.


def site_of(section: Section) -> Site:
    """The site of a section of any structure that has its required inputs."""
    wall = outline_of(section)
    ground, far_slope = _typed_ground(section, wall.back[-1])
    if "profiles" in section.attached:
        ground = _with_survey(ground, section.attached["profiles"].points)
    start = wall.back[-1, 0] + section["surcharge_offset_m"]
    end = start + (section["surcharge_width_m"] or math.inf)
    depth = section["foundation_water_depth_m"]
    water_front = section[MOAT_DEPTH.name] or (None if depth is None else -depth)
    site = Site(
        wall,
        ground,
        far_slope,
        _front(section),
        uniform_load_kpa(section),
        StripLoad(start, end, section["surcharge_kpa"]),
        section["crest_load_kn_m"],
        Soil(
            section["backfill_unit_weight_kn_m3"],
            section["rubble_cohesion_kpa"],
            section["backfill_friction_deg"],
        ),
        section["rubble_width_m"] or 0.0,
        section.given.get(WATER_LEVEL.name, water_front),
        water_front,
        tuple(SoilLayer(s.top, s.soil.soil) for s in section.attached.get("strata", ())),
    )
    if section.attached:
        site = _with_additions(site, section)
    if tier := section.upper:
        above = _as_upper(tier.section)
        site = replace(site, upper=above.moved(site.toe_of_tier(tier.terrace_width_m)))
    if tier := section.lower:
        below = site_of(replace(tier.section, upper=None))
        site = replace(site, lower=below.moved(-below.toe_of_tier(tier.terrace_width_m)))
    return site


@reusable_for_the_same
def _as_upper(section: Section) -> Site:
    """Every trial of a wall, and every wall under the same tier, asks for it again."""
    return site_of(replace(section, lower=None))


def _with_additions(site: Site, section: Section) -> Site:
    """No drain takes the water behind below that in front."""
    loads, built, wall = loads_of(section), countermeasures_of(section), site.wall
    if not (loads or built.rows):
        return site
    behind, front = site.water_behind_m, site.water_front_m
    drained = built.drain_level_m if front is None else max(built.drain_level_m, front)
    return replace(
        site,
        own_raised=tuple(load.placed(wall.face[-1, 0]) for load in loads),
        anchors=tuple(anchor_on(wall, row) for row in built.anchors),
        nets=tuple(map(net_of, built.nets)),
        buttress=buttress_on(wall, built.buttress) if built.buttress else None,
        water_behind_m=None if behind is None else min(behind, drained),
    )


def is_ground_surveyed(section: Section) -> bool:
    """Whether points of `profiles` make the ground behind other than it was typed."""
    if "profiles" not in section.attached:
        return False
    typed, _ = _typed_ground(section, outline_of(section).back[-1])
    return _with_survey(typed, section.attached["profiles"].points) is not typed


def water_over_crest(section: Section) -> Message | None:
    """The error of a section whose water stands above its crest."""
    for field in (MOAT_DEPTH, WATER_LEVEL):
        if (level := section.given.get(field.name, 0)) > section["height_m"] + 1e-3:
            return Message("slip.water_over_crest", field=field.mention, value=level)
    return None


def _typed_ground(section: Section, start: np.ndarray) -> tuple[np.ndarray, float]:
    """The berm and the slope behind it, and the slope's tangent if it has no end."""
    slope = math.tan(math.radians(section["backfill_slope_deg"]))
    berm, bank = section["berm_width_m"], section["embankment_height_m"]
    if not slope or bank == 0:
        return start[None], 0.0
    run = ENDLESS_M if bank is None else bank / abs(slope)
    corners = [(0, 0), (berm, 0), (berm + run, slope * run)]
    return start + np.array(corners[not berm :]), slope if bank is None else 0.0


def _with_survey(typed: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The points behind the top stone, and from the last of them the typed ground's shape."""
    points = points[points[:, 0] > typed[0, 0] + _SURVEY_TOLERANCE_M]
    points = points[np.argsort(points[:, 0], kind="stable")]
    if not len(points):
        return typed
    steps = np.flatnonzero(np.diff((points[:, 0] - typed[0, 0]) // _SURVEY_STEP_M)) + 1
    surveyed = np.array([np.median(part, axis=0) for part in np.split(points, steps)])
    above_typed = surveyed[:, 1] - level_at(typed, surveyed[:, 0])
    if np.abs(above_typed).max() <= _SURVEY_TOLERANCE_M:
        return typed
    straightened = shapely.LineString([typed[0], *surveyed]).simplify(_SURVEY_TOLERANCE_M)
    beyond = typed[typed[:, 0] > surveyed[-1, 0]] + np.array([0, above_typed[-1]])
    return np.vstack([shapely.get_coordinates(straightened), beyond])


def _front(section: Section) -> np.ndarray:
    """A slope whose height is not given falls as far as any may."""
    slope = math.tan(math.radians(section["front_slope_deg"]))
    drop = section.given.get(FRONT_DROP.name, FRONT_DROP.maximum)
    return np.array([(-drop / slope, -drop), (0, 0)] if slope else [(0.0, 0.0)])
