"""The thrust line's figures as checks, a verdict and the words that explain it (chapter 1)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...inventory.inputs.masonry import STONE_DEPTH
from ...inventory.inputs.site import FOOT, ROCK_DISTANCE
from ...inventory.tables.results import FAILURE_MODE
from ...mechanics.masonry.alternatives import with_strata
from ...mechanics.masonry.batch import Batch, present
from ...mechanics.masonry.face import face_length
from ...mechanics.masonry.stack import course_counts
from ...mechanics.masonry.thrust_line import Mode, stability
from ...messages import SHARED_MESSAGES, Message, shared_message
from ...model.batches import batch_of, load_cases
from ...model.criteria import Criteria
from ...model.method import MONITOR, STABLE, Check, Judgement, MethodResult
from ...model.rounding import round_down
from ...model.section import Section
from ...progress import Progress
from .aids import reliances
from .figures import Figures, checks_of, figures_of
from .strata import comparison, is_worse, strata_judge
from .validity import doubts, impossible, site_remarks, too_many_courses

_MODES = [mode.name.lower() for mode in Mode]
_MODE_LABELS = [FAILURE_MODE.label_of(mode) for mode in _MODES]
_FAR_BEHIND_DEPTHS = 3
_FOOT_SHARE = 1 / 3  # Failures that all lie below this share of the height are "the foot's".


def find(sections: Sequence[Section], criteria: Criteria, progress: Progress) -> list[MethodResult]:
    errors = [impossible(section) for section in sections]
    possible = [section for section, error in zip(sections, errors, strict=True) if not error]
    findings = iter(_find(possible, criteria, progress) if possible else ())
    return [MethodResult(errors=[error]) if error else next(findings) for error in errors]


def _find(
    sections: Sequence[Section], criteria: Criteria, progress: Progress
) -> list[MethodResult]:
    batch, kh = batch_of(sections), load_cases(sections, criteria)
    result = stability(batch, kh, progress)
    in_backfill = figures_of(result, kh)
    rocky = np.flatnonzero(np.isfinite(batch.rock_distance_m)).tolist()
    basic = _without_rock(batch, kh, [row for row in rocky if not in_backfill[row].site])
    checks = checks_of(
        result, ["rock_behind" if row in basic else None for row in range(len(batch))]
    )

    figures, compared = list(in_backfill), {}
    if layered := present(batch.layered_sites):
        second = stability(with_strata(batch.take(np.array(layered))), kh[:, layered])
        rows = zip(
            layered,
            figures_of(second, kh[:, layered]),
            checks_of(second, [None] * len(layered)),
            strict=True,
        )
        for row, in_strata, own_checks in rows:
            compared[row] = comparison(in_strata, figures[row], criteria)
            checks[row] = (*checks[row], *_strata_checks(own_checks, criteria))
            if strata_judge(criteria) and is_worse(in_strata, figures[row]):
                figures[row] = in_strata
    relied = reliances(sections, batch, kh, [each.verdict for each in figures], criteria)

    findings = []
    sizes = zip(course_counts(batch).tolist(), face_length(batch).tolist(), strict=True)
    for row, (section, (count, face_m)) in enumerate(zip(sections, sizes, strict=True)):
        if error := too_many_courses(section, count) or _impossible_geometry(
            section, in_backfill[row]
        ):
            findings.append(MethodResult(errors=[error]))
            continue
        warnings, notes = compared.get(row, ([], []))
        warnings += relied.get(row, ())
        if row in basic:
            warnings.insert(0, basic[row])
        warnings += doubts(section, face_m)
        findings.append(_finding(section, figures[row], checks[row], warnings, notes))
    return [site_remarks(*each) for each in zip(findings, sections, in_backfill, strict=True)]


def _without_rock(batch: Batch, kh: np.ndarray, rows: list[int]) -> dict[int, Message]:
    """For sections whose wedges the rock limits, the warning that gives the basic result."""
    if not rows:
        return {}
    basic = replace(batch.take(np.array(rows)), rock_distance_m=np.full(len(rows), np.nan))
    return {
        row: Message(
            "thrust.beyond_basic", verdict=found.verdict, kh=round_down(found.kh_critical, 3)
        )
        for row, found in zip(
            rows, figures_of(stability(basic, kh[:, rows]), kh[:, rows]), strict=True
        )
    }


def _strata_checks(checks: Sequence[Check], criteria: Criteria) -> tuple[Check, ...]:
    """Overturning and sliding, under names of their own."""
    return tuple(
        check._replace(
            check_name=f"strata_{check.check_name}",
            variant=None,
            outcome=check.outcome if strata_judge(criteria) else "info",
        )
        for check in checks
        if check.outcome != "info"
    )


def _finding(
    section: Section,
    figures: Figures,
    checks: Sequence[Check],
    warnings: list[Message],
    remarks: list[Message],
) -> MethodResult:
    given, verdict = section.given, figures.verdict
    notes = [] if verdict == STABLE else _reasons(section, figures)
    unseen = tuple([field for field in FOOT if field.name not in given])
    causes = len(unseen) < len(FOOT) and [field.mention for field in FOOT if given.get(field.name)]
    if causes and verdict == STABLE:
        verdict, notes = MONITOR, [Message("thrust.capped", fields=causes)]
    judgement = Judgement(
        verdict,
        figures.kh_design,
        figures.kh_critical,
        _MODES[figures.mode],
        None if figures.mode == Mode.BACKFILL else figures.failure_height_m,
        unseen,
        site=figures.site,
    )
    return MethodResult(
        checks, judgement, warnings=warnings + _warnings(figures), notes=notes + remarks
    )


def _impossible_geometry(section: Section, figures: Figures) -> Message | None:
    if figures.is_folded:
        depth = round(section["stone_depth_m"], 2)
        return Message("thrust.folded", field=STONE_DEPTH.mention, value=depth)
    if figures.rock_cuts_wall:
        values = {"value": section["rock_distance_m"], "slope": section["rock_slope_deg"]}
        return Message("thrust.rock_cuts_wall", field=ROCK_DISTANCE.mention, **values)
    return None


def _warnings(figures: Figures) -> list[Message]:
    warnings = []
    if not figures.stands_at_rest:
        warnings.append(shared_message("thrust.unstable_at_rest"))
    if math.isnan(figures.stable_from_m):
        warnings.append(shared_message("thrust.backfill_flows", design=figures.kh_design))
    if figures.greatest_share > _FAR_BEHIND_DEPTHS:
        depths = round(figures.greatest_share, 1)
        warnings.append(shared_message("thrust.far_behind", depths=depths))
    return warnings


def _reasons(section: Section, figures: Figures) -> list[Message]:
    """Why a section is not ○, and how much of it stands."""
    kh, design = round_down(figures.kh_critical, 3), figures.kh_design
    if figures.mode == Mode.BACKFILL:
        return [shared_message("thrust.limit_of_backfill", kh=kh, design=design)]
    height, wall_height = round(figures.failure_height_m, 1), section.given["height_m"]
    reasons = [_failure(figures.mode, height, kh if figures.stands_at_rest else None, design)]
    if 0 < figures.stable_from_m < wall_height - 1e-6:
        is_foot_alone = figures.stable_from_m <= _FOOT_SHARE * wall_height
        code = "thrust.foot_alone" if is_foot_alone else "thrust.stable_above"
        reasons.append(shared_message(code, height=-round_down(-figures.stable_from_m, 1)))
    return reasons


@lru_cache(SHARED_MESSAGES, typed=True)
def _failure(mode: int, height: float, kh: float | None, design: float) -> Message:
    """`kh` is `None` for a section that fails at rest."""
    joint = Message("thrust.joint", height=height) if height else Message("thrust.lowest_joint")
    if kh is None:
        return Message("thrust.fails_at_rest", mode=_MODE_LABELS[mode], joint=joint)
    return Message("thrust.fails", mode=_MODE_LABELS[mode], joint=joint, kh=kh, design=design)
