"""A block or concrete wall as one body: the forces on its base and on its stem.

x runs into the fill from the toe of the base, and y up. Equation numbers are those of
右城猛「南海地震に備えた擁壁の設計法」. Every function takes an array of kh.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import earth_pressure as pressure
from .body import Body, joined, point_body, polygon_body
from .trial_wedge import Ground, trial_wedge

Polygon = list[tuple[float, float]]


class Back(NamedTuple):
    """A plane that takes earth pressure, from its foot up. A virtual one lies in the soil."""

    x: float
    y: float
    height: float
    alpha: float
    is_virtual: bool


@dataclass(frozen=True)
class RetainingWall:
    """A solid wall, or with `slab_m` a stem on a slab that carries the soil over its heel.

    Attributes:
        height_m: from the underside of the base.
        run: of the face, per unit of height.
        stem_m: the wall's thickness at its foot; that of a solid wall is `base_m`.
        theory: `trial_wedge`, `coulomb`, `rankine` or `at_rest`.
    """

    height_m: float
    run: float
    top_m: float
    stem_m: float
    base_m: float
    unit_weight: float
    ground: Ground
    theory: str
    slab_m: float = 0.0
    toe_m: float = 0.0
    crest_load_kn_m: float = 0.0

    @property
    def top_x(self) -> float:
        """The back of the top, where the ground starts."""
        return self.toe_m + self.run * (self.height_m - self.slab_m) + self.top_m

    @property
    def stem(self) -> Polygon:
        foot, top = self.slab_m, self.height_m
        front, back = self.toe_m, self.toe_m + self.stem_m
        return [(front, foot), (back, foot), (self.top_x, top), (self.top_x - self.top_m, top)]

    @property
    def slab(self) -> Polygon:
        return [(0, 0), (self.base_m, 0), (self.base_m, self.slab_m), (0, self.slab_m)]

    @property
    def heel_soil(self) -> Polygon:
        """The soil that stands on the slab."""
        reach = self.base_m - self.top_x
        surface = [
            (self.top_x + x, self.height_m + float(self.ground.rise(x)))
            for x in (reach, min(reach, self.ground.shoulder_m), 0)
        ]
        return [self.stem[1], (self.base_m, self.slab_m), *surface]

    @cached_property
    def stem_body(self) -> Body:
        load = point_body(self.crest_load_kn_m, self.top_x - self.top_m / 2, self.height_m)
        return joined([polygon_body(self.stem, self.unit_weight), load])

    @cached_property
    def soil_body(self) -> Body:
        return polygon_body(self.heel_soil, self.ground.unit_weight if self.slab_m else 0)

    @cached_property
    def body(self) -> Body:
        return joined([self.stem_body, polygon_body(self.slab, self.unit_weight), self.soil_body])

    @property
    def stem_back(self) -> Back:
        (x, y), height = self.stem[1], self.height_m - self.slab_m
        return Back(x, y, height, math.atan2(x - self.top_x, height), False)

    def virtual_back(self, y: float) -> Back:
        """The vertical plane at the heel, above the level `y`."""
        top = self.height_m + float(self.ground.rise(self.base_m - self.top_x))
        return Back(self.base_m, y, top - y, 0.0, True)

    @property
    def back(self) -> Back:
        return self.virtual_back(0.0) if self.slab_m else self.stem_back

    @property
    def kh_limit(self) -> float:
        """Where the fill flows by itself, or equation 8 has its pole."""
        ground = self.ground
        pole = math.pi / 2 - self.stem_back.alpha - 2 / 3 * ground.phi
        return math.tan(min(ground.phi - abs(ground.far_slope), pole))


class Thrust(NamedTuple):
    """An earth pressure's size, its δ, its parts, and the point at which it acts."""

    force: np.ndarray
    delta: np.ndarray
    horizontal: np.ndarray
    vertical: np.ndarray
    x: np.ndarray
    y: np.ndarray


class BaseForces(NamedTuple):
    """Sums over the wall, with the moments about its toe."""

    vertical: np.ndarray
    horizontal: np.ndarray
    resisting: np.ndarray
    overturning: np.ndarray

    def eccentricity(self, base_m: float) -> np.ndarray:
        """From the middle of the base; positive towards the toe."""
        return base_m / 2 - (self.resisting - self.overturning) / np.maximum(self.vertical, 1e-9)


def thrust(wall: RetainingWall, back: Back, kh: np.ndarray) -> Thrust:
    """By the wall's own theory. δ on concrete is 2φ/3 at rest, and φ/2 in an earthquake."""
    ground, theta = wall.ground, np.arctan(kh)
    phi, beta, alpha = ground.phi, ground.far_slope, back.alpha
    if back.is_virtual:
        delta = pressure.virtual_back_friction(phi, beta, theta)
    else:
        delta = np.where(kh > 0, phi / 2, 2 * phi / 3)
    if wall.theory == "trial_wedge":
        force = trial_wedge(ground, _top_of(wall, back), back.height, alpha, delta, kh)
        return _placed(back, force, delta, np.full_like(kh, back.height / 3))
    coefficient = pressure.mononobe_okabe(phi, delta, alpha, beta, theta)
    if wall.theory == "rankine" and back.is_virtual:
        coefficient = np.where(kh > 0, coefficient, pressure.rankine(phi, beta))
    if wall.theory == "at_rest":
        # A wall that cannot yield mobilises no friction. An earthquake adds what it adds to K.
        active = pressure.mononobe_okabe(phi, 0.0, alpha, beta, theta)
        still = pressure.mononobe_okabe(phi, 0.0, alpha, beta, 0.0)
        coefficient = active + np.maximum(pressure.AT_REST_COEFFICIENT - still, 0)
        delta = np.zeros_like(kh)
    return _by_coefficient(wall, back, coefficient, delta)


def modified_thrust(wall: RetainingWall, back: Back, kh: np.ndarray, peak_phi: float) -> Thrust:
    """The modified Mononobe–Okabe pressure. δ is half the friction, on any plane."""
    phi, beta = wall.ground.phi, wall.ground.far_slope
    omega = pressure.slip_angle(peak_phi, peak_phi / 2, back.alpha, beta)
    coefficient = pressure.on_slip_plane(omega, phi, phi / 2, back.alpha, beta, kh)
    return _by_coefficient(wall, back, coefficient, np.full_like(kh, phi / 2))


def surcharge_kpa(wall: RetainingWall, back: Back) -> float:
    return wall.ground.equivalent_kpa(_top_of(wall, back), back.height)


def base_forces(wall: RetainingWall, kh: np.ndarray) -> BaseForces:
    body, push = wall.body, thrust(wall, wall.back, kh)
    return BaseForces(
        body.weight + push.vertical,
        kh * body.weight + push.horizontal,
        body.moment_x + push.vertical * push.x,
        kh * body.moment_y + push.horizontal * push.y,
    )


def with_heel_load(wall: RetainingWall, forces: BaseForces) -> BaseForces:
    """With the loads that stand over the heel: they steady the wall, but press on the ground."""
    reach = wall.base_m - wall.top_x if wall.slab_m else 0.0
    load = wall.ground.load(reach)
    resisting = forces.resisting + load * (wall.base_m - reach / 2)
    return forces._replace(vertical=forces.vertical + load, resisting=resisting)


def base_pressure(vertical: np.ndarray, eccentricity: np.ndarray, base_m: float) -> np.ndarray:
    """The greatest pressure: of a trapezoid within the middle third, and of a triangle outside."""
    offset = np.abs(eccentricity)
    with np.errstate(divide="ignore", invalid="ignore"):
        triangle = np.where(offset < base_m / 2, 2 * vertical / (3 * (base_m / 2 - offset)), np.inf)
    return np.where(offset <= base_m / 6, vertical / base_m * (1 + 6 * offset / base_m), triangle)


def stem_loads(
    wall: RetainingWall, kh: np.ndarray, method: str, peak_phi: float | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """About the stem's foot: the moment of the inertia, the horizontal thrust, and its arm.

    Method `A` has the fill press on the stem. `B` has it press on the virtual back, and adds the
    inertia of the soil between. With `peak_phi` the pressure is the modified Mononobe–Okabe one.
    """
    if method == "A":
        body, back = wall.stem_body, wall.stem_back
    else:
        body, back = joined([wall.stem_body, wall.soil_body]), wall.virtual_back(wall.slab_m)
    push = thrust(wall, back, kh) if peak_phi is None else modified_thrust(wall, back, kh, peak_phi)
    return kh * (body.moment_y - body.weight * wall.slab_m), push.horizontal, push.y - wall.slab_m


def stem_moment(
    wall: RetainingWall, kh: np.ndarray, method: str, peak_phi: float | None = None
) -> np.ndarray:
    """Equation 5 for method `A`, and equation 6 for `B`."""
    inertia, force, arm = stem_loads(wall, kh, method, peak_phi)
    return inertia + force * arm


def _top_of(wall: RetainingWall, back: Back) -> float:
    return wall.base_m - wall.top_x if back.is_virtual else 0.0


def _by_coefficient(
    wall: RetainingWall, back: Back, coefficient: np.ndarray, delta: np.ndarray
) -> Thrust:
    ground, load = wall.ground, surcharge_kpa(wall, back)
    force, rise = pressure.thrust_and_height(
        coefficient, back.height, ground.unit_weight, load, back.alpha, ground.far_slope
    )
    return _placed(back, force, delta, np.full_like(force, rise))


def _placed(back: Back, force: np.ndarray, delta: np.ndarray, rise: np.ndarray) -> Thrust:
    angle = back.alpha + delta
    x, y = back.x - rise * math.tan(back.alpha), back.y + rise
    return Thrust(force, delta, force * np.cos(angle), force * np.sin(angle), x, y)
