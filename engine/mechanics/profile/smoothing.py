"""Smooths a face by describing it with as few features as its points demand.

A filter wide enough to steady the angle of the lowest bed would flatten a bulge. So the face is
a straight line, plus at most one curve (反り), plus humps, and a feature is kept only if it
explains more than rough stones could by chance.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

ROUGHNESS_M = 0.03
_STONE_M = 0.5  # Points closer than this may share a stone, and so its error.
_EXACT_M = 0.004
_STEP_M = 0.1
_MAX_NODES = 81
_NARROWEST_HUMP_M = 1.2
_MAX_HUMPS = 6
_LEAST_FRESH = 0.02  # A near copy of a chosen feature would cancel it with huge weights.
# What a feature must explain, in variances. Humps have more shapes to find a chance fit among.
_CURVE_EVIDENCE, _HUMP_EVIDENCE = 10.0, 15.0

_CURVE_STARTS = np.arange(0, 0.81, 1 / 60)
# (centre, width, power), in shares of the height: cos^power over the width.
_HUMPS = np.array(
    [
        (centre, width, power)
        for width in 1.15 ** np.arange(-26.0, 1.0)
        for centre in np.linspace(0, 1, 2 * min(round(6 / width), 40) + 1)
        for power in (1, 2)
    ]
)


@dataclass(frozen=True)
class Smoothed:
    """x at each of the heights asked for.

    Attributes:
        curve: the part of x that is the curve: 0 up to its start, and a parabola above.
        misfit: the furthest that the points, averaged stone by stone, lie from it.
    """

    x: np.ndarray
    curve: np.ndarray
    misfit: float


def thinned(points: np.ndarray) -> np.ndarray:
    """The (n, 2) points averaged over short steps of height, from the lowest up."""
    y = points[:, 1]
    step = max(min(_STEP_M, np.ptp(y) / 5), np.ptp(y) / (_MAX_NODES - 1))
    _, group, counts = np.unique(
        np.round((y - y.min()) / step), return_inverse=True, return_counts=True
    )
    return np.column_stack([np.bincount(group, column) / counts for column in points.T])


def smooth(points: np.ndarray, heights: np.ndarray) -> Smoothed:
    """Fit (n, 2) points that span some height, and give the fit at `heights`."""
    known = thinned(points)
    low, span = known[0, 1], np.ptp(known[:, 1])
    count = min(20 * math.ceil(span / _STEP_M / 20) + 1, _MAX_NODES)
    nodes = np.linspace(0, 1, count)
    x = np.interp(low + span * nodes, known[:, 1], known[:, 0])
    narrowest = max(_NARROWEST_HUMP_M / span, 1.7 / (len(known) - 1))
    first = int(np.searchsorted(_HUMPS[:, 1], narrowest))
    curves, humps = _tables(count)
    samples = min(len(known), span / _STONE_M + 1)
    curve, chosen = _Fit(x, curves, humps[first:]).select(_scatter(known), samples)
    starts = _CURVE_STARTS[curve]
    shapes = _reshaped(nodes, x, starts, _HUMPS[first:][chosen], narrowest)
    weights, remainder = _fitted(_basis(starts, shapes, nodes), x)
    parts = _basis(starts, shapes, (heights - low) / span) * weights
    return Smoothed(
        parts.sum(axis=1), parts[:, 2 : 2 + len(curve)].sum(axis=1), float(np.abs(remainder).max())
    )


def closest_curve(y: np.ndarray, x: np.ndarray) -> tuple[float, float, float]:
    """The line and parabola nearest to x at even y from 0: its start, and dx/dy at either end."""
    share = y / y[-1]
    table = _bent(_curves(_CURVE_STARTS, share))
    start = _CURVE_STARTS[[np.argmax((table @ x) ** 2 / np.sum(table**2, axis=1))]]
    _, run, bend = _fitted(_basis(start, _HUMPS[:0], share), x)[0] / y[-1]
    return float(start[0] * y[-1]), float(run), float(run + 2 * bend * (1 - start[0]))


def _basis(starts: np.ndarray, humps: np.ndarray, at: np.ndarray) -> np.ndarray:
    return np.vstack([at**0, at, _curves(starts, at), _humps(humps, at)]).T


def _fitted(basis: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    weights = np.linalg.lstsq(basis, x, rcond=None)[0]
    return weights, x - basis @ weights


def _reshaped(
    nodes: np.ndarray, x: np.ndarray, starts: np.ndarray, humps: np.ndarray, narrowest: float
) -> np.ndarray:
    """Refine each hump with either power: on the table's coarse grid the wrong one may win."""

    def misfit(shapes: np.ndarray) -> float:
        return float(np.sum(_fitted(_basis(starts, shapes, nodes), x)[1] ** 2))

    humps = _refined(nodes, x, starts, humps, narrowest)
    for row in range(len(humps)):
        other, (_, width, power) = humps.copy(), humps[row]
        alike = width * 4 / 3 if power == 1 else width * 3 / 4  # As wide at half its depth.
        other[row, 1:] = np.clip(alike, narrowest, 1), 3 - power
        humps = min(humps, _refined(nodes, x, starts, other, narrowest), key=misfit)
    return humps


def _refined(
    nodes: np.ndarray, x: np.ndarray, starts: np.ndarray, humps: np.ndarray, narrowest: float
) -> np.ndarray:
    """Gauss–Newton steps that free the humps from the table's coarse centres and widths."""
    for _ in range(3 if len(humps) else 0):
        basis = _basis(starts, humps, nodes)
        weights, remainder = _fitted(basis, x)
        slopes = [
            (_humps(humps + nudge, nodes) - _humps(humps - nudge, nodes))
            * weights[-len(humps) :, None]
            / 2e-3
            for nudge in np.eye(3)[:2] * 1e-3
        ]
        step = _fitted(np.column_stack([basis, *(s.T for s in slopes)]), x)[0][basis.shape[1] :]
        reach = 0.1 * humps[:, 1:2]
        moved = humps.copy()
        moved[:, :2] += np.clip(step.reshape(2, -1).T, -reach, reach)
        moved[:, :2] = np.clip(moved[:, :2], (0, narrowest), 1)
        if np.sum(_fitted(_basis(starts, moved, nodes), x)[1] ** 2) >= np.sum(remainder**2):
            break
        humps = moved
    return humps


def _curves(starts: np.ndarray, at: np.ndarray) -> np.ndarray:
    return np.maximum(at - starts[:, None], 0) ** 2


def _humps(humps: np.ndarray, at: np.ndarray) -> np.ndarray:
    centre, width, power = humps.T[:, :, None]
    return np.cos(math.pi * np.clip((at - centre) / width, -0.5, 0.5)) ** power


@cache
def _tables(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Every curve and every hump at `count` even nodes, less their straight parts."""
    nodes = np.linspace(0, 1, count)
    return _bent(_curves(_CURVE_STARTS, nodes)), _bent(_humps(_HUMPS, nodes))


def _bent(rows: np.ndarray) -> np.ndarray:
    tilt = np.linspace(-1, 1, rows.shape[-1])
    mean = rows.mean(axis=-1, keepdims=True)
    return rows - mean - (rows @ tilt)[..., None] * tilt / (tilt @ tilt)


def _scatter(known: np.ndarray) -> float:
    """A low estimate of the points' standard deviation; NaN if they are too few to tell."""
    stride = max(1, round(_STONE_M * (len(known) - 1) / np.ptp(known[:, 1])))
    if len(known) < 8 * stride:
        return math.nan
    (x0, y0), (x1, y1), (x2, y2) = (
        known[start : len(known) - 2 * stride + start].T for start in (0, stride, 2 * stride)
    )
    off_chord = x1 - x0 - (x2 - x0) * (y1 - y0) / (y2 - y0)
    return float(np.median(np.abs(off_chord)))


class _Fit:
    """Chooses features by least squares. A choice is ([curve] or [], [humps]), as table rows."""

    def __init__(self, x: np.ndarray, curves: np.ndarray, humps: np.ndarray) -> None:
        self.x, self.curves, self.humps = _bent(x), curves, humps

    def select(self, scatter: float, samples: float) -> tuple[list[int], list[int]]:
        """The choice with the least misfit once each feature has paid for itself."""
        variance = float(np.fmax(ROUGHNESS_M**2 / 3, scatter**2))
        # A drawn section has no roughness, so features that fit it exactly are real, if slight.
        exact = _EXACT_M**2 if not scatter > ROUGHNESS_M / 3 else 0.0
        best: tuple[float, list[int], list[int]] = (math.inf, [], [])
        for has_curve in (False, True):
            curve = [self._best(self.curves, [], [])] if has_curve else []
            humps: list[int] = []
            while True:
                price = _CURVE_EVIDENCE * len(curve) + _HUMP_EVIDENCE * len(humps)
                misfit = float(np.mean(self._remainder(curve, humps)[0] ** 2))
                score = price + samples * misfit / variance
                if misfit < exact and samples >= 8 + 2 * len(curve) + 5 * len(humps):
                    score -= 100
                if score < best[0]:
                    best = (score, curve, humps)
                could_be_exact = exact and not humps and best[0] > 0
                is_hopeless = price + _HUMP_EVIDENCE >= best[0] and not could_be_exact
                if is_hopeless or len(humps) == _MAX_HUMPS or not len(self.humps):
                    break
                curve, humps = self._with_another_hump(curve, humps)
        return best[1:]

    def _with_another_hump(self, curve: list[int], humps: list[int]) -> tuple[list[int], list[int]]:
        if curve and not humps:
            return self._best_pair()
        humps = [*humps, self._best(self.humps, curve, humps)]
        for _ in range(4):
            before = curve, list(humps)
            curve = [self._best(self.curves, [], humps)] if curve else []
            for place in range(len(humps)):
                humps[place] = self._best(self.humps, curve, humps[:place] + humps[place + 1 :])
            if (curve, humps) == before:
                break
        return curve, humps

    def _best_pair(self) -> tuple[list[int], list[int]]:
        """Every curve with every hump, since a curve fitted alone bends to the bulge."""
        curves = self.curves / np.linalg.norm(self.curves, axis=1, keepdims=True)
        humps = self.humps / np.linalg.norm(self.humps, axis=1, keepdims=True)
        alike, by_curve = curves @ humps.T, (curves @ self.x)[:, None]
        fresh = np.maximum(1 - alike**2, _LEAST_FRESH)
        gain = by_curve**2 + (humps @ self.x - alike * by_curve) ** 2 / fresh
        curve, hump = np.unravel_index(np.argmax(gain), gain.shape)
        return [int(curve)], [int(hump)]

    def _remainder(self, curve: list[int], humps: list[int]) -> tuple[np.ndarray, np.ndarray]:
        """What a choice leaves of x, and an orthonormal basis of the choice."""
        basis = np.vstack([self.curves[curve], self.humps[humps]]).T
        if basis.size:
            basis = np.linalg.qr(basis)[0]
        return self.x - basis @ (self.x @ basis), basis

    def _best(self, table: np.ndarray, curve: list[int], humps: list[int]) -> int:
        """The row of `table` that explains most of what the choice leaves."""
        remainder, basis = self._remainder(curve, humps)
        size = np.einsum("ij,ij->i", table, table)
        fresh = size - np.sum((table @ basis) ** 2, axis=1)
        gain = np.where(fresh > _LEAST_FRESH * size, (table @ remainder) ** 2 / (fresh + 1e-12), 0)
        return int(np.argmax(gain))
