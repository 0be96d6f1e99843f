"""A whole wall turning about its toe, under either earth pressure."""

import math
from collections.abc import Sequence

import numpy as np

from ....inventory.inputs.shaking import PEAK_FRICTION, TOLERABLE_ROTATION
from ....mechanics import retaining_wall as statics
from ....mechanics.body import Body, joined, point_body, polygon_body
from ....mechanics.earth_pressure import slip_angle
from ....mechanics.motion import Motion
from ....mechanics.retaining_wall import Back
from ....mechanics.rocking import RockingWall, onset_kh, rotation_rad
from ....mechanics.stack import build_stack
from ....mechanics.thrust_line import chunks, stability
from ....messages import IshigakiError, Message, Words
from ....progress import Progress
from ...assessment import Assessment
from ...criteria import Criteria
from ...figures import finite
from ...loading import batch_of
from ...method import DRY_STONE, Check, CheckKind, Listing, Method, Shape, Working
from ...section import Section
from ..retaining_wall.dimensions import (
    checked_peak_friction,
    exposed_toe,
    ground_of,
    peak_friction_deg,
    wall_of,
)

# Past this a wall has lost its use, and a dry stone one has long ceased to be one body.
RIGID_LIMIT_DEG = 3.0
_PRESSURES = {"rotation": True, "rotation_mononobe_okabe": False}
_PRESSURE_NAMES = {
    True: Words("修正物部・岡部法", "Modified Mononobe–Okabe"),
    False: Words("物部・岡部法", "Mononobe–Okabe"),
}


def rigid_walls(sections: Sequence[Section]) -> list[RockingWall]:
    """Sections that their own method can judge, each as one body with a plane back."""
    stone = [section for section in sections if section["structure"] == DRY_STONE]
    stacked = iter(_stacked(stone))
    return [
        _stone_wall(section, *next(stacked))
        if section["structure"] == DRY_STONE
        else _modern(section)
        for section in sections
    ]


def _stacked(sections: Sequence[Section]) -> list[tuple[Body, Back]]:
    """The stones as one body, and the chord of their back."""
    if not sections:
        return []
    batch, found = batch_of(sections), {}
    for index in chunks(batch):
        stack = build_stack(batch.take(index))
        # (sections, courses, 4, 2)
        corners: np.ndarray = np.transpose(np.array(stack.corners()), (3, 2, 0, 1))
        for column, row in enumerate(index):
            top_x, heel_x = stack.heel_x[[0, -1], column]
            top_y, heel_y = stack.heel_y[[0, -1], column]
            stones = polygon_body(corners[column], batch.stone_unit_weight[row])
            middle = (stack.toe_x[0, column] + top_x) / 2
            body = joined([stones, point_body(batch.crest_load_kn_m[row], middle, top_y)])
            alpha = math.atan2(heel_x - top_x, top_y - heel_y)
            found[row] = body, Back(heel_x, heel_y, top_y - heel_y, alpha, False)
    return [found[row] for row in range(len(sections))]


def _stone_wall(section: Section, body: Body, back: Back) -> RockingWall:
    """δ = φ, as in the guideline, so that a wall starts to turn where its thrust line says."""
    ground = ground_of(section.with_inputs(embankment_height_m=None))
    load = ground.equivalent_kpa(0, back.height)
    return _rigid(section, body, back, load, ground.far_slope, delta_share=1.0)


def _modern(section: Section) -> RockingWall:
    wall = wall_of(section)
    load = statics.surcharge_kpa(wall, wall.back)
    return _rigid(section, wall.body, wall.back, load, wall.ground.far_slope, delta_share=0.5)


def _rigid(
    section: Section, body: Body, back: Back, load: float, beta: float, delta_share: float
) -> RockingWall:
    phi, peak = math.radians(section["backfill_friction_deg"]), checked_peak_friction(section)
    omega = float(slip_angle(peak, delta_share * peak, back.alpha, beta))
    soil = (section["backfill_unit_weight_kn_m3"], load, beta, phi, delta_share * phi, omega)
    return RockingWall(*body, back.x, back.y, back.alpha, back.y + back.height, *soil)


def rock(
    assessments: Sequence[Assessment], motion: Motion, record: str, progress: Progress
) -> list[list[Check]]:
    """The rotation under each pressure, in the worse direction. It is empty if the wall falls."""
    sections = [assessment.section for assessment in assessments]
    walls, checks = rigid_walls(sections), [list[Check]() for _ in sections]
    for step, (name, modified) in enumerate(_PRESSURES.items()):
        turned = rotation_rad(walls, motion, modified, progress.part(step / 2, (step + 1) / 2))
        for section, own, angle in zip(sections, checks, np.degrees(turned.max(0)), strict=True):
            limit = section[TOLERABLE_ROTATION.name]
            check = Check(name, None, record, finite(angle), "°", limit, "max", "pass")
            own.append(check if angle <= limit else check._replace(outcome="fail"))
    return checks


def _remark(check: Check) -> Message | None:
    if check.value is None:
        return Message("shake.rocking.overturns", record=check.variant)
    return (
        Message("shake.rocking.beyond", record=check.variant)
        if check.value > RIGID_LIMIT_DEG
        else None
    )


def _working(section: Section, criteria: Criteria) -> Working:
    try:
        (wall,) = rigid_walls([section])
    except IshigakiError as error:
        return Working([error.message])
    onsets = {modified: onset_kh(wall, modified) for modified in _PRESSURE_NAMES}
    conventions = [Message("shake.rocking.convention")]
    if section["structure"] == DRY_STONE:
        conventions.append(Message("shake.rocking.dry_stone", limit=RIGID_LIMIT_DEG))
        critical = float(stability(batch_of([section]), np.zeros((1, 1))).kh_critical[0])
        if critical < (onsets[False] or math.inf) - 0.01:
            conventions.append(Message("shake.rocking.joint_first", kh=critical))
    x, y = wall.moment_x / wall.weight, wall.moment_y / wall.weight
    angles = map(math.degrees, (wall.alpha, wall.delta, wall.omega))
    figures = {
        "W (kN/m)": wall.weight,
        "xG (m)": x,
        "yG (m)": y,
        "ΣW·r² (kN·m²/m)": wall.inertia,
        **dict(zip(("α (°)", "δ (°)", "ω (°)"), angles, strict=True)),
        "q (kPa)": wall.surcharge,
    }
    listings = [
        Listing(
            Words("剛体とした壁", "The wall as a rigid body"),
            [(Words(symbol, symbol), 2) for symbol in figures],
            [[float(figure) for figure in figures.values()]],
        ),
        Listing(
            Words("回転が始まる震度", "Where it starts to turn"),
            [(Words("土圧", "Earth pressure"), 0), (Words("kh", "kh"), 3)],
            [(_PRESSURE_NAMES[modified], kh) for modified, kh in onsets.items()],
        ),
    ]
    return Working(conventions, listings, [_wedge(section, wall)])


def _wedge(section: Section, wall: RockingWall) -> Shape:
    height, (x, y) = float(wall.height - wall.heel_y), (float(wall.heel_x), float(wall.heel_y))
    if section["structure"] != DRY_STONE:
        front, embedment = exposed_toe(section)
        x, y = x - front, y - embedment
    length = height * math.cos(wall.alpha - wall.beta) / math.cos(wall.alpha)
    length /= math.sin(wall.omega - wall.beta)
    top = (x - height * math.tan(wall.alpha), y + height)
    far = (x + length * math.cos(wall.omega), y + length * math.sin(wall.omega))
    label = Words("ピーク強度でのすべり土塊", "Wedge at the peak strength")
    return Shape("wedge", [(x, y), far, top], label)


METHOD = Method(
    name="rocking",
    title=Words("地震波による回転（剛体）", "Rocking under a record (rigid body)"),
    order=60,
    checks={
        "rotation": CheckKind(
            Words("回転角（修正物部・岡部法）", "Rotation (modified Mononobe–Okabe)"), _remark
        ),
        "rotation_mononobe_okabe": CheckKind(
            Words("回転角（物部・岡部法）", "Rotation (Mononobe–Okabe)"), _remark
        ),
    },
    run=None,
    structures=None,
    needs=Message("shake.needs"),
    inputs=(PEAK_FRICTION, TOLERABLE_ROTATION),
    derived={PEAK_FRICTION.name: peak_friction_deg},
    working=_working,
)
