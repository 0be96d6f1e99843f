"""A wall gets no ○ while a record is missing, and says so when an edit has improved its verdict."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...inventory.ids import id_key
from ...inventory.inventory import Inventory
from ...messages import Message
from ...model.method import STABLE
from ...model.ruling import Rule, Ruling
from ...model.wall import Wall
from ..missing.audit import WallAudit, audit


def _find(inventory: Inventory, walls: Sequence[Wall]) -> dict[int, Ruling]:
    rulings, audited = {}, audit(inventory, walls).found
    for row, found in audited.items():
        if found.losses:
            held = Message("missing.held", verdict=found.verdict or Message("diagnosis.no_verdict"))
            reasons = [*(loss.message for loss in found.losses), held]
            rulings[row] = Ruling(refused={STABLE}, reasons=reasons, section_keys=())
        elif found.removed and found.verdict not in (None, STABLE):
            warning = Message("missing.improved", verdict=found.verdict, removed=found.removed)
            rulings[row] = Ruling(warnings=[warning], if_better_than=found.verdict, section_keys=())
    for row, others in _beside_the_lacking(walls, audited).items():
        doubt = Message("missing.of_tier", others=sorted(others))
        rulings[row] = replace(rulings.get(row, Ruling(section_keys=())), doubts=[doubt])
    return rulings


def _beside_the_lacking(
    walls: Sequence[Wall], audited: Mapping[int, WallAudit]
) -> dict[int, set[str]]:
    """By row, the ids of a wall's tiers that lack a record: those of today, and those it had."""
    if not (lacking := {row for row, found in audited.items() if found.losses}):
        return {}
    rows = {wall.key: wall.row for wall in walls}
    pairs = [
        (w.row, footing.wall_row) for w in walls for footing in w.footings if footing.is_certain
    ]
    for row in lacking:
        keys = (id_key(wall_id) for was in audited[row].unsettled for _, wall_id, _ in was.tiers)
        pairs += [(row, rows[key]) for key in keys if key in rows]
    beside = defaultdict(set)
    for row, other in (*pairs, *((other, row) for row, other in pairs)):
        if other in lacking and row not in lacking:
            beside[row].add(walls[other].wall_id)
    return beside


RULE = Rule("missing_records", 10, _find)
