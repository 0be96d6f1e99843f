"""Weights and where they are, per metre of wall, with the toe at the origin."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Body(NamedTuple):
    """A weight W in kN/m, with ΣW·x, ΣW·y and ΣW·r² about the toe. Bodies add up term by term."""

    weight: float
    moment_x: float
    moment_y: float
    inertia: float


def point_body(weight: float, x: float, y: float) -> Body:
    return Body(weight, weight * x, weight * y, weight * (x**2 + y**2))


def polygon_body(corners: ArrayLike, unit_weight: float) -> Body:
    """One polygon (corners, 2), or several (polygons, corners, 2) as one body. Either winding."""
    x, y = np.moveaxis(np.asarray(corners, float), -1, 0)
    u, v = np.roll(x, -1, -1), np.roll(y, -1, -1)
    cross = x * v - u * y
    cross = cross * np.sign(cross.sum(-1, keepdims=True)) * unit_weight
    squares = x * x + x * u + u * u + y * y + y * v + v * v
    terms = (1 / 2, (x + u) / 6, (y + v) / 6, squares / 12)
    return Body(*(float((cross * term).sum()) for term in terms))


def joined(bodies: Iterable[Body]) -> Body:
    return Body(*map(sum, zip(*bodies, strict=True)))
