"""Equation 3 on a site, where no closed form gives its maximum: the worst of many trial wedges.

With U for the water that a wedge displaces and C for the cohesion on its plane, it reads

    P = [(W − U)·sin(ω − φ) + kh·W·cos(ω − φ) − C·cos φ − Σ Pi·cos(ω − φ − δi − αi)]
        ÷ cos(ω − φ − δ − α)

For a given plane that is linear in kh and in the two components of the thrusts above. So each
plane's four coefficients are found once, and serve every kh.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..site import WATER_KN_M3
from .backfill import Backfill
from .batch import Batch, PerSection, sharing
from .ground_lines import GroundLines
from .planes import Fans, Planes, WedgeAreas, cos_and_sin
from .raised_loads import on_wedges
from .soils import SoilsBehind
from .stack import Stack
from .thrust import Thrusts
from .wedge import thrust_direction

_FLATTEST_IN_STRATA = np.radians(-30)
_UPRIGHT = np.pi / 2 - 1e-6
_AT_ONCE = 16_000  # Arrays of this size stay in the processor's cache.


@dataclass(frozen=True)
class TrialWedges(PerSection):
    """`terms` are (n, 4, t, m): P = terms · (1, kh, outward, downward); 0 for a plane not tried.

    Attributes:
        cos_thrust, sin_thrust: of α + δ, the thrust's angle below the horizontal, (n, m).
        end_x: where each wedge ends, (n, t, m).
    """

    cos_thrust: np.ndarray
    sin_thrust: np.ndarray
    terms: np.ndarray
    end_x: np.ndarray

    def thrusts(self, kh: np.ndarray) -> Thrusts:
        """The thrusts from the top down, each with those above held at their own maxima."""
        force = np.empty_like(self.cos_thrust)
        direction = np.stack([self.cos_thrust, self.sin_thrust], axis=1)
        factors = np.array([np.ones_like(kh), kh, 0 * kh, 0 * kh])
        for course, terms in enumerate(self.terms):
            np.einsum("ctm,cm->tm", terms, factors).max(axis=0, initial=0, out=force[course])
            factors[2:] += force[course] * direction[course]
        return Thrusts(force, *(force * direction.swapaxes(0, 1)).cumsum(axis=1))

    def worst(self, kh: np.ndarray, thrusts: Thrusts) -> np.ndarray:
        """The number of the plane that gives each course its thrust, (n, m)."""
        held = np.stack([thrusts.outward, thrusts.downward], axis=1)
        held = np.concatenate([0 * held[:1], held[:-1]])[:, :, None]
        driving = self.terms[:, 0] + kh * self.terms[:, 1]
        return (driving + (self.terms[:, 2:] * held).sum(axis=1)).argmax(axis=1)


class WedgeFigures(NamedTuple):
    """What the terms are made of: W with its loads, U, C and φ. Each broadcasts to (n, t, m)."""

    planes: Planes
    weight: np.ndarray
    buoyancy: np.ndarray
    cohesion: np.ndarray
    friction: np.ndarray


class SiteWorking:
    """The wedges of sections that all have a site, with as many tiers, and all or none with strata.

    Attributes:
        wall_friction, unit_weight_at_back: (n, m) in strata, and else (m,).
    """

    def __init__(self, batch: Batch, stack: Stack, steps: np.ndarray) -> None:
        self._fill = fill = Backfill.of(batch)
        self.wall_friction, self.unit_weight_at_back = fill.friction, fill.unit_weight
        self.soils = [
            (SoilsBehind.of(site, stack, fill, rows), rows)
            for site, rows in (sharing(batch.sites) if batch.sites[0].strata else ())
        ]
        if self.soils:
            at_backs, under_tier = np.empty((2, *stack.depth.shape)), np.empty(len(batch))
            for soils, rows in self.soils:
                at_backs[..., rows], under_tier[rows] = soils.at_backs(), soils.fill_of_tier()
            self.wall_friction, self.unit_weight_at_back = at_backs
            self.ground = GroundLines.behind(batch, stack, under_tier)
            self.fans = Fans.of(stack, self.ground, steps, _FLATTEST_IN_STRATA, _UPRIGHT)
        else:
            self.ground = GroundLines.behind(batch, stack, fill.unit_weight)
            # Even at the backfill's limit, no plane that falls more than the ground does is driven.
            flattest = np.minimum(np.arctan(self.ground.far_slope), 0)
            self.fans = Fans.of(stack, self.ground, steps, flattest)
        water, self._areas = self.ground.water_m, WedgeAreas(stack, self.ground)
        is_wet = (water > stack.heel_y[-1]).any()
        self._wet_areas = WedgeAreas(stack, self.ground, water) if is_wet else None

    @cached_property
    def figures(self) -> WedgeFigures:
        return self.figures_of(slice(None))

    def figures_of(self, courses: slice) -> WedgeFigures:
        planes, none = self.fans.planes(courses), np.zeros(1)
        unit_weight, friction, cohesion = self._fill.unit_weight, self._fill.friction, none
        if self.soils:
            planes = _to_cracks(planes, self.ground, self._crack_depths(planes))
            unit_weight, friction, cohesion = self._along(planes)
            cohesion *= planes.length
        weight = self._areas.of(planes, courses)
        weight *= unit_weight
        weight += self.ground.load(planes.end_x)
        buoyancy = WATER_KN_M3 * self._wet_areas.of(planes, courses) if self._wet_areas else none
        return WedgeFigures(planes, weight, buoyancy, cohesion, friction)

    def _crack_depths(self, planes: Planes) -> np.ndarray:
        depth = np.empty_like(planes.omega)
        for soils, rows in self.soils:
            ends = _by_section(rows, planes.end_x, planes.end_y)
            depth[..., rows] = soils.crack_depth(*ends).transpose(1, 2, 0)
        return depth

    def _along(self, planes: Planes) -> np.ndarray:
        found = np.empty((3, *planes.omega.shape))
        for soils, rows in self.soils:
            ground = self.ground.x[:, rows].T, self.ground.y[:, rows].T
            ends = _by_section(rows, planes.heel_x, planes.heel_y, planes.end_x, planes.end_y)
            found[..., rows] = soils.along(ground, *ends).transpose(0, 2, 3, 1)
        return found


def build_trial_wedges(
    batch: Batch, stack: Stack, steps: np.ndarray
) -> tuple[TrialWedges, SiteWorking]:
    working = SiteWorking(batch, stack, steps)
    cos_thrust, sin_thrust = thrust_direction(stack, working.wall_friction)
    count, *each = shape = working.fans.shape
    terms, end_x = np.empty((count, 4, *each)), np.empty(shape)
    # Strata are taken a few courses at a time further down, site by site.
    size = count if working.soils else max(_AT_ONCE // terms[0, 0].size, 1)
    for courses in (slice(first, first + size) for first in range(0, count, size)):
        found = working.figures if size >= count else working.figures_of(courses)
        end_x[courses] = found.planes.end_x
        _write_terms(terms[courses], found, cos_thrust[courses, None], sin_thrust[courses, None])
    if len(working.ground.raised):
        tilted, pressed, blown = on_wedges(working.ground.raised, stack.heel_x[0], end_x)
        terms[:, 0] -= pressed * terms[:, 3] + blown * terms[:, 2]
        terms[:, 1] -= tilted * terms[:, 3]
    return TrialWedges(cos_thrust, sin_thrust, terms, end_x), working


def _write_terms(
    terms: np.ndarray, found: WedgeFigures, cos_thrust: np.ndarray, sin_thrust: np.ndarray
) -> None:
    planes, (cos_phi, sin_phi) = found.planes, cos_and_sin(found.friction)
    cos = planes.cos * cos_phi
    cos += planes.sin * sin_phi
    sin = planes.sin * cos_phi
    sin -= planes.cos * sin_phi
    denominator = cos * cos_thrust
    denominator += sin * sin_thrust
    scale = (planes.is_tried & (denominator > 1e-9)).astype(float)
    scale /= np.maximum(denominator, 1e-9, out=denominator)
    cos *= scale
    sin *= scale
    np.multiply(found.weight - found.buoyancy, sin, out=terms[:, 0])
    if found.cohesion.any():
        terms[:, 0] -= found.cohesion * cos_phi * scale
    np.multiply(found.weight, cos, out=terms[:, 1])
    np.negative(cos, out=terms[:, 2])
    np.negative(sin, out=terms[:, 3])


def _by_section(rows: list[int], *arrays: np.ndarray) -> list[np.ndarray]:
    """Those `rows` of (n, t, m) arrays, as (m, n, t). In memory the sections stay innermost."""
    return [values.take(rows, axis=2).transpose(2, 0, 1) for values in arrays]


def _to_cracks(planes: Planes, ground: GroundLines, depth: np.ndarray) -> Planes:
    """The planes, each ended at the last place where it lies as deep as the crack of its soil."""
    if not depth.any():
        return planes
    tan = planes.sin / planes.cos
    spares = (
        y - planes.heel_y - (x - planes.heel_x) * tan - depth
        for x, y in zip(ground.x, ground.y, strict=True)
    )
    crack_x = np.maximum(ground.x[0], planes.heel_x)  # No crack opens under the stones.
    for v, (first, last) in enumerate(pairwise(spares)):
        x = ground.x[v] + first / np.maximum(first - last, 1e-12) * (ground.x[v + 1] - ground.x[v])
        crack_x = np.where((first > 0) & (last <= 0) & (x < planes.end_x), x, crack_x)
    cracked = np.clip((crack_x - planes.heel_x) / planes.cos, 0, planes.length)
    return replace(planes, length=np.where(depth > 0, cracked, planes.length), vertex=None)
