"""A retaining wall's checks and its verdict."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ....inventory.inputs.retaining_wall import REBAR_AREA, REBAR_DEPTH
from ....inventory.inputs.root import FOUNDATION_FRICTION
from ....inventory.inputs.site import FOUNDATION_DISTRESS, WEAK_GROUND
from ....messages import Message
from ...method import MONITOR, STABLE, UNSTABLE, Check, Finding, Judgement
from ...section import Section
from . import road_criteria as road
from .dimensions import reinforcement_of, unusual, wall_of


def judge(section: Section) -> Finding:
    """○ if every check is met; △ if only the large earthquake fails; else ×."""
    wall = wall_of(section)
    bars, cases = reinforcement_of(section, wall), road.load_cases(section)

    def demands(kh: np.ndarray) -> list[road.Demand]:
        return road.base_demands(section, wall, kh) + road.stem_demands(wall, bars, kh)

    checks = [
        _check(demand, case, kh < wall.kh_limit)
        for case, kh in cases.items()
        for demand in demands(np.array([kh if kh < wall.kh_limit else 0.0]))
    ]
    failed = {check.load_case for check in checks if check.outcome == "fail"}
    verdict = STABLE if not failed else MONITOR if failed == {"seismic"} else UNSTABLE
    critical = road.last_kh(lambda kh: np.all([d.is_met for d in demands(kh)], 0), wall.kh_limit)
    if critical is None:
        critical, mode = math.floor(wall.kh_limit * 10_000) / 10_000, "backfill"
    else:
        beyond = demands(np.array([critical, critical + 0.0001]))
        mode = next(d.mode for step in (0, 1) for d in beyond if not d.is_met[step])

    unchecked = _unchecked(section, has_unknown_bars=bool(wall.slab_m) and bars is None)
    warnings = unusual(section, wall) + unchecked
    if "static" in failed:
        warnings.append(Message("retaining.fails_at_rest"))
    if cases["seismic"] >= wall.kh_limit:
        warnings.append(Message("retaining.backfill_flows", limit=wall.kh_limit))
    if bars:
        breaking = road.breaking_kh(section, wall, bars)
        checks += [
            Check("stem_kh", None, v, kh, None, None, None, "info") for v, kh in breaking.items()
        ]
        warnings += _weak_stem(breaking, cases["seismic"])
    foot = (FOUNDATION_DISTRESS, WEAK_GROUND)
    is_unseen = bool(unchecked) or any(field.name not in section.given for field in foot)
    judgement = Judgement(
        verdict, cases["seismic"], critical, mode, None, verdict == STABLE and is_unseen, "road"
    )
    finding = Finding(checks, judgement, warnings=warnings, notes=[Message("retaining.by_road")])
    if doubts := [field.mention for field in foot if section[field.name]]:
        notes = [*finding.notes, Message("retaining.capped", fields=doubts)]
        return replace(finding, ceiling=MONITOR, notes=notes)
    return finding


def _check(demand: road.Demand, case: str, is_computable: bool) -> Check:
    value = float(demand.values[0])
    return Check(
        demand.name,
        case,
        demand.variant,
        value if is_computable and math.isfinite(value) else None,
        demand.unit,
        float(demand.required[0]) if is_computable else None,
        demand.limit_kind,
        "pass" if is_computable and demand.is_met[0] else "fail",
    )


def _unchecked(section: Section, has_unknown_bars: bool) -> list[Message]:
    warnings = []
    if FOUNDATION_FRICTION.name not in section.given:
        warnings.append(Message("retaining.no_bearing", field=FOUNDATION_FRICTION.mention))
    if has_unknown_bars:
        fields = [REBAR_AREA.mention, REBAR_DEPTH.mention]
        warnings.append(Message("retaining.no_stem", fields=fields))
    return warnings


def _weak_stem(breaking: Mapping[str, float | None], design: float) -> list[Message]:
    """Stems that met the road criteria broke in 2004. The paper asks twice the design kh."""
    kh = breaking["B"]
    if kh is None or kh >= 2 * design:
        return []
    return [Message("retaining.weak_stem", kh=kh, wanted=2 * design)]
