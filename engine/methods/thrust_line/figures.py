"""`Stability` as plain values for each section, and as rows of `checks`."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...mechanics.masonry.thrust_line import Stability
from ...mechanics.site import Site
from ...messages import Message
from ...model.check_series import CheckSeries
from ...model.criteria import LOAD_CASES
from ...model.method import MONITOR, STABLE, UNSTABLE, Check

_STATIC, _MEDIUM, _SEISMIC_80, _SEISMIC = range(4)
DECIDING_CASES = [_STATIC, _SEISMIC_80, _SEISMIC]
VERDICT_BY_CASES_STOOD = np.array([UNSTABLE, UNSTABLE, MONITOR, STABLE])
_GRADED_CASES = (_STATIC, _SEISMIC)
_MARUGAME_GRADES = (("marugame_b3", 1 / 3), ("marugame_b2", 1 / 2))


class Figures(NamedTuple):
    """One section's share of `Stability`."""

    verdict: str
    kh_design: float
    kh_critical: float
    mode: int
    failure_height_m: float
    stands_at_rest: bool
    greatest_share: float
    stable_from_m: float
    is_folded: bool
    rock_cuts_wall: bool
    site: Site | None


def verdicts(result: Stability) -> np.ndarray:
    """○ if stable at rest, at 0.8 kh and at kh; △ if at the first two; else ×. Before any cap."""
    stood = np.logical_and.accumulate(result.is_stable[DECIDING_CASES]).sum(axis=0)
    return VERDICT_BY_CASES_STOOD[stood]


def figures_of(result: Stability, kh: np.ndarray) -> list[Figures]:
    arrays = (
        *(verdicts(result), kh[_SEISMIC], result.kh_critical),
        *(result.failure_mode, result.failure_height_m.round(3), result.is_stable[_STATIC]),
        *(result.greatest_share[_STATIC], result.stable_from_m[_SEISMIC]),
        *(result.is_folded, result.rock_cuts_wall, result.site),
    )
    return list(map(Figures, *(array.tolist() for array in arrays)))


def marugame_grade(check: Check) -> Message:
    """The study's own three grades, in words: its △ is not the guideline's."""
    if check.value is None or check.value < 0:
        return Message("thrust.grade_in_front")
    is_behind = check.value >= (check.required or 0)
    return Message("thrust.grade_behind_mark" if is_behind else "thrust.grade_behind_face")


def checks_of(result: Stability, variants: Sequence[str | None]) -> list[Sequence[Check]]:
    """For each section, those of `_kinds`."""
    judged = np.stack([result.least_distance_m, result.least_sliding_fs], axis=1)
    passes = (judged >= np.array([0, 1])[:, None]).reshape(-1, len(variants))
    shares = result.least_share[np.repeat(_GRADED_CASES, len(_MARUGAME_GRADES))]
    figures = np.vstack([judged.reshape(passes.shape), shares]).T
    values = figures.tolist()
    for row, place in np.argwhere(~np.isfinite(figures)).tolist():
        values[row][place] = None
    outcomes = map(_outcomes, zip(*passes.tolist(), strict=True))
    return list(map(CheckSeries, map(_kinds, variants), values, outcomes))


@cache
def _kinds(variant: str | None) -> tuple[Check, ...]:
    """Overturning and sliding in each load case, and then Marugame's grades."""
    judged = [
        Check(name, case, variant, None, unit, required, "min", "info")
        for case in LOAD_CASES
        for name, unit, required in (("overturning", "m", 0.0), ("sliding", None, 1.0))
    ]
    graded = [
        Check(name, LOAD_CASES[case], variant, None, None, mark, "min", "info")
        for case in _GRADED_CASES
        for name, mark in _MARUGAME_GRADES
    ]
    return (*judged, *graded)


@cache
def _outcomes(passes: tuple[bool, ...]) -> tuple[str, ...]:
    judged = ["pass" if passed else "fail" for passed in passes]
    return (*judged, *["info"] * (len(_kinds(None)) - len(judged)))
