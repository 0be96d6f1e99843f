"""Chapter 3: overturning, sliding and bearing of the wall as one body on its root."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..inventory.inputs import root as inputs
from ..inventory.inputs import site
from ..inventory.tables.records import LOAD_CASE
from ..mechanics.front_slope import front_slope_deg
from ..mechanics.masonry.batch import objects
from ..mechanics.masonry.root import Foundation, RootForces, check_roots
from ..mechanics.retaining.water import WaterLevels
from ..mechanics.site import Site
from ..messages import Message, Words
from ..model.assessment import SEVERITY
from ..model.batches import batch_of, load_cases
from ..model.countermeasures import countermeasures_of
from ..model.criteria import Criteria
from ..model.defaults import column
from ..model.footing import (
    front_slope_convention,
    front_water_depth_m,
    has_no_moat,
    is_front_exposed,
)
from ..model.method import (
    STABLE,
    UNSTABLE,
    Check,
    CheckKind,
    Listing,
    Method,
    MethodResult,
    Shape,
    Working,
)
from ..model.rounding import cautious_value, finite
from ..model.section import Section
from ..model.site import site_of
from ..model.variants import Variants
from ..progress import Progress

_CASES = ("static", "medium", "seismic")
_CHECKS = {
    "root_overturning": CheckKind(Words("根入れ部の転倒（安全率）", "Root: overturning (factor)")),
    "root_sliding": CheckKind(Words("根入れ部の滑動（安全率）", "Root: sliding (factor)")),
    "root_bearing": CheckKind(Words("根入れ部の支持力（安全率）", "Root: bearing (factor)")),
}
# Tables 2, 3 and 6, in the order of `_CHECKS`. Only bearing has a figure for the medium earthquake.
_REQUIRED = {"static": (1.5, 1.5, 3.0), "medium": (None, None, 1.5), "seismic": (1.0, 1.0, 1.0)}
_PAIR = (inputs.EMBEDMENT, inputs.FOUNDATION_FRICTION)


def required_factors(criteria: Criteria) -> dict[str, list[float | None]]:
    """By load case, in the order of the checks."""
    own = {(name, case): factor for name, case, factor in criteria.root_factors}
    return {
        case: [own.get((name, case), fs) for name, fs in zip(_CHECKS, factors, strict=True)]
        for case, factors in _REQUIRED.items()
    }


def _base_friction(section: Section) -> float:
    default = min(math.tan(math.radians(section["foundation_friction_deg"])), 0.6)
    return section.given.get("base_friction", default)


def _is_complete(section: Section) -> bool:
    return all(field.name in section.given for field in _PAIR)


def _front_slope_deg(section: Section) -> float:
    falls = section[site.FRONT_SLOPE.name] or section.lower
    return front_slope_deg(site_of(section), section["stone_depth_m"]) if falls else 0.0


def _has_passive(section: Section) -> bool:
    return not is_front_exposed(section) and not _front_slope_deg(section)


def _wet_site(section: Section) -> Site | None:
    if front_water_depth_m(section) == math.inf:
        return None
    found = replace(site_of(section), lower=None, strata=())
    levels = WaterLevels.of(found)
    return found if max(levels.front_y, levels.behind_y) > -section["embedment_m"] else None


def foundation_of(sections: Sequence[Section]) -> Foundation:
    return Foundation(
        embedment_m=column(sections, "embedment_m"),
        friction_deg=column(sections, "foundation_friction_deg"),
        cohesion_kpa=column(sections, "foundation_cohesion_kpa"),
        unit_weight=column(sections, "foundation_unit_weight_kn_m3"),
        base_friction=np.array([_base_friction(section) for section in sections]),
        adhesion_kpa=column(sections, "base_adhesion_kpa"),
        water_depth_m=np.array([front_water_depth_m(section) for section in sections]),
        passive_share=np.array([_has_passive(s) * (1 - s["repaired"] / 2) for s in sections]),
        front_slope_deg=np.array([_front_slope_deg(section) for section in sections]),
        wet_sites=objects([_wet_site(section) for section in sections]),
    )


def _screen(variants: Variants, criteria: Criteria) -> np.ndarray:
    """× where a factor falls short at rest or in the large earthquake. No restraint counts."""
    found = np.zeros(len(variants.owner), int)
    rows, rooted = variants.where(_is_complete)
    if rows.size:
        foundation = foundation_of(rooted.sections).take(rooted.owner)
        root = check_roots(rooted.batch, foundation, rooted.kh[[0, 3]])
        factors = np.stack([root.overturning_fs, root.sliding_fs, root.bearing_fs], axis=-1)
        required = np.array([required_factors(criteria)[case] for case in ("static", "seismic")])
        found[rows[~(factors >= required[:, None]).all(axis=(0, 2))]] = SEVERITY[UNSTABLE]
    return found


def _compute(sections: Sequence[Section], criteria: Criteria) -> tuple[RootForces, np.ndarray]:
    kh = load_cases(sections, criteria)[[0, 1, 3]]
    return check_roots(batch_of(sections), foundation_of(sections), kh), kh


def _run(sections: Sequence[Section], criteria: Criteria, progress: Progress) -> list[MethodResult]:
    results: Iterator[MethodResult] = iter(())
    if complete := [section for section in sections if _is_complete(section)]:
        root, _ = _compute(complete, criteria)
        factors = np.array([root.overturning_fs, root.sliding_fs, root.bearing_fs])
        limits = required_factors(criteria)
        results = (_result(each, limits) for each in factors.T.tolist())
    progress(1)
    return [next(results) if _is_complete(s) else _incomplete(s) for s in sections]


def _incomplete(section: Section) -> MethodResult:
    missing = next(field for field in _PAIR if field.name not in section.given)
    return MethodResult(warnings=[Message("root.incomplete", field=missing.mention)])


def _result(factors: list[list[float]], limits: dict[str, list[float | None]]) -> MethodResult:
    checks = [
        Check(name, case, None, finite(fs), None, None, None, "info")
        if required is None
        else Check(
            name,
            case,
            None,
            finite(fs),
            None,
            required,
            "min",
            "pass" if fs >= required else "fail",
        )
        for case, of_case in zip(_CASES, factors, strict=True)
        for name, fs, required in zip(_CHECKS, of_case, limits[case], strict=True)
    ]
    failed = [check for check in checks if check.outcome == "fail"]
    if deciding := [check for check in failed if check.load_case != "medium"]:
        return MethodResult(
            checks, verdict_cap=UNSTABLE, notes=[_failure(check) for check in deciding]
        )
    return MethodResult(checks, verdict_cap=STABLE, warnings=[_failure(check) for check in failed])


def _failure(check: Check) -> Message:
    value = cautious_value(check, 2)
    return Message(
        "root.fails",
        check=_CHECKS[check.check_name].label,
        case=LOAD_CASE.label_of(check.load_case or ""),
        value="-" if value is None else value,
        required=check.required,
    )


def _working(section: Section, criteria: Criteria) -> Working:
    if not _is_complete(section):
        return Working()
    root, kh = _compute([section], criteria)
    figures = [
        ("kh", 4, kh),
        ("ΣV·a (kN·m/m)", 2, root.restoring_moment),
        ("ΣH·b (kN·m/m)", 2, root.overturning_moment),
        ("N (kN/m)", 2, root.normal),
        ("T (kN/m)", 2, root.shear),
        ("Pp (kN/m)", 2, root.passive),
        ("Mp (kN·m/m)", 2, root.passive_moment),
        ("d (m)", 3, root.distance_m),
        ("B′ (m)", 3, root.bearing_width_m),
        ("θ (°)", 2, root.inclination_deg),
        ("qu (kPa)", 1, root.capacity_kpa),
    ]
    listing = Listing(
        Message("root.listing"),
        [(LOAD_CASE.label, 0), *((Words(name, name), decimals) for name, decimals, _ in figures)],
        [
            (LOAD_CASE.label_of(case), *(finite(values[row, 0]) for _, _, values in figures))
            for row, case in enumerate(_CASES)
        ],
    )
    conventions = [Message(f"root.convention.{name}") for name in ("body", "passive", "factors")]
    if slope := _front_slope_deg(section):
        conventions.append(front_slope_convention(slope))
    if _wet_site(section):
        conventions.append(Message("root.convention.water"))
    if countermeasures_of(section).rows:
        conventions.append(Message("countermeasure.convention.root"))
    return Working(conventions, [listing], _buried_stones(section))


def _buried_stones(section: Section) -> list[Shape]:
    if not section["embedment_m"]:
        return []
    wall = site_of(section).wall
    outline = np.vstack([wall.face[1::-1], wall.back[:2]])
    return [Shape("stone", [(x, y) for x, y in outline.tolist()], Message("root.shape"))]


def _revision(section: Section, criteria: Criteria) -> str:
    """The thrust line's own revision covers what lies behind, above the toe."""
    is_wet = front_water_depth_m(section) < math.inf
    falls = section[site.FRONT_SLOPE.name] or section.lower
    return "site" if _is_complete(section) and (is_wet or falls) else ""


METHOD = Method(
    name="root",
    title=Words("石垣根入れ部の安定性評価", "Stability of the root"),
    order=20,
    checks=_CHECKS,
    run=_run,
    screen=lambda variants, criteria: variants.once(_screen, criteria),
    screen_note=Message("sure.root"),
    has_data=lambda s: "embedment_m" in s.given or "foundation_friction_deg" in s.given,
    needs=Message("root.needs", fields=[field.mention for field in _PAIR]),
    inputs=(*inputs.FIELDS, *site.FRONT),
    reads_if={
        **dict.fromkeys((*inputs.FIELDS, *site.FRONT), _is_complete),
        inputs.REPAIRED: lambda section: _is_complete(section) and _has_passive(section),
        inputs.FOUNDATION_WATER_DEPTH: lambda section: _is_complete(section)
        and has_no_moat(section),
    },
    derived={
        inputs.BASE_FRICTION.name: _base_friction,
        inputs.FRONT_EXPOSED.name: is_front_exposed,
        site.FRONT_SLOPE.name: lambda section: None,
    },
    revision=_revision,
    working=_working,
)
