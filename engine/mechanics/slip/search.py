"""Finds the arc with the least of some measure, such as the factor of safety.

A coarse grid of `Trials` is tried first. Then several of its local minima are each followed
downhill, since a steep slope often has a shallow minimum and a deep one. A few wide slices
are enough to tell them apart, so only the last steps use them all.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .ground import LayeredGround
from .slices import SLICES, Arcs, Slices, cut
from .trials import DEPTHS, Limits, Trials

# Gives one (arcs,) array for each quantity to be made least. All share the slicing.
Measures = Callable[[Slices], Sequence[np.ndarray]]

_SEEDS = 4
_ROUGH_SLICES = 12
_ROUGH_STEPS, _FINE_STEPS = (1 / 2, 1 / 8), (1 / 8, 1 / 100)  # The first, and the least.
_MAX_ROUNDS = 60
_BATCH_CELLS = 10_000  # Arrays of this size stay in the processor's cache.

# Each round tries the axes, and other directions that never repeat (Roberts' sequence): where an
# arc grazes a corner the valley is a crease, which fixed ones cannot follow.
_AXES = np.vstack([np.eye(3), -np.eye(3)])
_SCATTER = (
    2 * (np.arange(1, 40 * _MAX_ROUNDS + 1)[:, None] / 1.2207440846 ** np.arange(1, 4) % 1) - 1
)
_DIRECTIONS = [np.vstack([_AXES, 1.5 * part]) for part in np.split(_SCATTER, _MAX_ROUNDS)]
_TRIES_A_ROUND = 140
_MIXED = np.sqrt([2, 300, 50_000])  # Unlike positions give unlike sums.


@dataclass(frozen=True)
class Minimum:
    """The least value of one measure.

    Attributes:
        arc: one arc; `None` if the measure was infinite on every one.
        edges: the limits of the search that it lies on, among `front`, `behind` and `bottom`.
        tried: how many arcs the whole search computed.
    """

    value: float
    arc: Arcs | None
    edges: tuple[str, ...]
    tried: int


def measure(
    ground: LayeredGround, arcs: Arcs, measures: Measures, count: int = SLICES
) -> np.ndarray:
    """The measures of any number of arcs: (measures, arcs)."""
    return _measured(_batches(ground, arcs, count), measures)


def _batches(ground: LayeredGround, arcs: Arcs, count: int) -> Iterator[Slices]:
    size = max(_BATCH_CELLS // (count + len(ground.boundaries)), 8)
    for row in range(0, len(arcs.x) or 1, size):
        yield cut(ground, arcs.take(slice(row, row + size)), count)


def _measured(batches: Iterable[Slices], measures: Measures) -> np.ndarray:
    return np.concatenate([np.array(measures(slices)) for slices in batches], axis=1)


def search(
    ground: LayeredGround, limits: Limits, measures: Measures, count: int = SLICES
) -> list[Minimum]:
    """The minimum of each measure, in order."""
    coarse = _coarse_grid(_Slope(ground.body, limits, ground), min(count, _ROUGH_SLICES))
    trials, grid = coarse.trials, coarse.values(measures)
    roughly = _Evaluator(trials, measures, min(count, _ROUGH_SLICES), len(coarse.cells))
    finely = _Evaluator(trials, measures, count)
    seeds = np.array([(goal, *seed) for goal, values in enumerate(grid) for seed in _seeds(values)])
    starts = _Points(seeds[:, 0], seeds[:, 1], seeds[:, 2:].astype(float), grid[tuple(seeds.T)])
    if len(limits.under):
        starts = _joined(starts, _tightest(trials, roughly))
    near = _descend(trials, roughly, starts, *_ROUGH_STEPS)
    near = near._replace(
        values=finely(near.positions, near.floors)[near.goals, np.arange(len(near.goals))]
    )
    best = _best_of(_descend(trials, finely, near, *_FINE_STEPS))
    if len((grazing := _grazing(trials, finely, best)).goals):
        best = _best_of(best, _descend(trials, finely, grazing, *_FINE_STEPS))
    arcs, minima = trials.arcs(best.positions, best.floors)[0], []
    for goal, value in enumerate(best.values.tolist()):
        arc = arcs.take(slice(goal, goal + 1)) if np.isfinite(value) else None
        minima.append(
            Minimum(value, arc, _edges(ground, arc) if arc else (), roughly.tried + finely.tried)
        )
    return minima


def coarse_minima(ground: LayeredGround, limits: Limits, measures: Measures) -> np.ndarray:
    """The least of each measure on the coarse grid alone. The true one is no more than that."""
    coarse = _coarse_grid(_Slope(ground.body, limits, ground), _ROUGH_SLICES)
    trials, grid = coarse.trials, coarse.values(measures)
    cells = np.array([np.unravel_index(values.argmin(), values.shape) for values in grid])
    return _Evaluator(trials, measures, SLICES)(cells[:, 1:] * 1.0, cells[:, 0]).diagonal()


@dataclass(frozen=True)
class _Slope:
    """Equal to another with the very same limits, if their grounds differ in strength alone."""

    body: tuple
    limits: Limits
    ground: LayeredGround = field(compare=False)


class _CoarseGrid(NamedTuple):
    """Sliced arcs, and the (arcs, 4) cells that they are of: floor, exit, entry and depth."""

    trials: Trials
    cells: np.ndarray
    batches: list[Slices]

    def values(self, measures: Measures) -> np.ndarray:
        """(measures, floors, exits, entries, depths)."""
        found = _measured(self.batches, measures)
        grid = np.full((len(found), len(self.trials.floors), *self.trials.shape), np.inf)
        grid[(slice(None), *self.cells.T)] = found
        return grid


# A section is searched again for its restraint or its cohesion, within the same two limits.
@lru_cache(maxsize=2)
def _coarse_grid(slope: _Slope, count: int) -> _CoarseGrid:
    """Of a layer's top, it has only the arcs that touch it."""
    trials = Trials(slope.ground, slope.limits)
    floor, foot, head, depth = np.indices((len(trials.floors), *trials.shape))
    is_tried = (trials.exits[foot] < trials.entries[head]) & ((floor == 0) | (depth == DEPTHS - 1))
    cells, batches = [], list[Slices]()
    for part in np.array_split(np.argwhere(is_tried), is_tried.sum() // 2000 + 1):
        floors, positions = part[:, 0], part[:, 1:].astype(float)
        order = _distinct(positions, floors)[0]
        arcs, exists = trials.arcs(positions[order], floors[order])
        cells.append(part[order[exists]])
        batches += _batches(slope.ground, arcs.take(exists), count)
    return _CoarseGrid(trials, np.vstack(cells), batches)


def _distinct(positions: np.ndarray, floors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first row of each distinct place, and which of those each row is.

    `np.unique` gives the same, at twice the cost on so few.
    """
    keys = positions @ _MIXED + 1e4 * floors
    order, is_new = keys.argsort(kind="stable"), np.ones(len(keys), bool)
    ordered, same = keys[order], np.empty_like(order)
    np.not_equal(ordered[1:], ordered[:-1], out=is_new[1:])
    same[order] = is_new.cumsum() - 1
    return order[is_new], same


@dataclass
class _Evaluator:
    """Gives the (measures, n) values at n positions, and counts the arcs that it has computed."""

    trials: Trials
    measures: Measures
    slices: int
    tried: int = 0

    def __call__(self, positions: np.ndarray, floors: np.ndarray) -> np.ndarray:
        first, same = _distinct(positions, floors)
        arcs, exists = self.trials.arcs(positions[first], floors[first])
        self.tried += int(exists.sum())
        found = measure(self.trials.ground, arcs.take(exists), self.measures, self.slices)
        values = np.full((len(found), len(exists)), np.inf)
        values[:, exists] = found
        return values[:, same]


class _Points(NamedTuple):
    """Places of the search, each with the measure that it serves and its value there."""

    goals: np.ndarray
    floors: np.ndarray
    positions: np.ndarray
    values: np.ndarray


def _joined(*groups: _Points) -> _Points:
    return _Points(*map(np.concatenate, zip(*groups, strict=True)))


def _tightest(trials: Trials, evaluate: _Evaluator) -> _Points:
    """The worst of the arcs that enter as near the wall as they can, at four times the exits.

    Where the nearest entry starts to move back there is a valley, too narrow for the coarse grid.
    """
    exits = np.arange(4 * trials.shape[0] - 3) / 4
    positions, floors = np.outer(exits, [1, 0, 0]), np.zeros(len(exits), int)
    values = evaluate(positions, floors)
    goals, rows = np.arange(len(values)), values.argmin(axis=1)
    return _Points(goals, floors[rows], positions[rows], values[goals, rows])


def _best_of(*groups: _Points) -> _Points:
    """The lowest point of each measure, in order."""
    points = _joined(*groups)
    order = np.lexsort((points.values, points.goals))
    rows = order[np.unique(points.goals[order], return_index=True)[1]]
    return _Points(*(column[rows] for column in points))


def _grazing(trials: Trials, evaluate: _Evaluator, best: _Points) -> _Points:
    """The best arcs deepened or flattened to touch another top, where that is nearly as bad.

    A free arc stalls on the crease where it grazes a firmer soil. Held to that top, it goes on.
    """
    goals, floors = np.indices((len(best.goals), len(trials.floors)))
    positions = best.positions[goals]
    positions[..., 2] = DEPTHS - 1
    values = evaluate(positions.reshape(-1, 3), floors.ravel())
    values = values[goals.ravel(), np.arange(goals.size)].reshape(goals.shape)
    is_near = values < (best.values * np.where(best.values > 0, 1.02, 0.98))[:, None]
    is_new = is_near & (values != values[:, :1]) & (floors != best.floors[:, None])
    return _Points(*(column[is_new] for column in (goals, floors, positions, values)))


def _seeds(values: np.ndarray) -> list[tuple[int, ...]]:
    """The cells of the lowest local minima: of the free arcs, and of those that touch a top."""
    around = values
    for axis in (1, 2, 3):
        places = np.arange(values.shape[axis])
        before, after = (around.take(places + step, axis, mode="clip") for step in (-1, 1))
        around = np.minimum(around, np.minimum(before, after))
    cells = np.argwhere((values <= around) & np.isfinite(values))
    # Where a top is out of reach its arc is a free one again, with the very same value.
    cells = cells[np.unique(values[tuple(cells.T)], return_index=True)[1]]
    chosen = [*cells[cells[:, 0] == 0][:_SEEDS], *cells[cells[:, 0] > 0][:_SEEDS]]
    return [tuple(cell) for cell in chosen] or [(0, 0, 0, 0)]


def _descend(
    trials: Trials, evaluate: _Evaluator, seeds: _Points, step: float, least_step: float
) -> _Points:
    """Move every seed to its best neighbour, or shorten its step, all in one batch a round."""
    goals, floors, positions, values = (column.copy() for column in seeds)
    steps, drift = np.where(np.isfinite(values), step, 0), np.zeros_like(positions)
    pace = np.full_like(values, np.inf if step == _ROUGH_STEPS[0] else 0)
    last = np.array(trials.shape) - 1
    for directions in _DIRECTIONS:
        is_ahead = (goals == goals[:, None]) & (values < values[:, None])
        best = np.where(is_ahead, values, values[:, None]).min(axis=1)
        is_beside = np.abs(positions - positions[:, None]).max(axis=2) < steps[:, None] / 2
        steps[(is_ahead & is_beside & (floors == floors[:, None])).any(axis=1)] = 0
        with np.errstate(invalid="ignore"):
            steps[values - best > 4 * pace + (0.005 + 0.2 * steps) * np.abs(best)] = 0
        rows = np.flatnonzero(steps >= least_step)
        if not len(rows):
            break
        directions = directions[: max(_TRIES_A_ROUND // len(rows), 12)]
        # Going on the way it came lets a seed run down a valley that lies across the axes.
        onward = drift[rows, None] * np.array([[0.5], [1], [2]])
        moves = np.hstack([steps[rows, None, None] * directions, onward])
        near = np.minimum(np.maximum(positions[rows, None] + moves, 0), last)
        found = evaluate(near.reshape(-1, 3), np.repeat(floors[rows], near.shape[1]))
        each = np.arange(len(rows))
        found = found.reshape(-1, *near.shape[:2])[goals[rows], each]
        choice = found.argmin(axis=1)
        value, position = found[each, choice], near[each, choice]
        gains = values[rows] - value
        is_better = gains > 0
        moved = rows[is_better]
        drift[moved] = drift[moved] / 2 + position[is_better] - positions[moved]
        positions[moved], values[moved] = position[is_better], value[is_better]
        pace[rows] = np.maximum(gains, 0)
        steps[rows[gains <= (1e-4 + 4e-3 * steps[rows]) * np.abs(values[rows])]] /= 3
    return _Points(goals, floors, positions, values)


def _edges(ground: LayeredGround, arc: Arcs) -> tuple[str, ...]:
    x, y, radius, exit_x, entry_x = (float(column[0]) for column in arc)
    left, right = ground.surface[[0, -1], 0]
    near = 1e-3 * (right - left)
    reached = {
        "front": exit_x < left + near,
        "behind": entry_x > right - near,
        "bottom": exit_x < x < entry_x and y - radius < ground.base_level + near,
    }
    return tuple(edge for edge, is_reached in reached.items() if is_reached)
