"""What a diagnosis has found so far, for its summary."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import TypeVar

import numpy as np

from ..diagnosis.verdicts import RowResult
from ..diagnosis.walls import Diagnosed
from ..inventory.inventory import Inventory
from ..messages import Message
from ..model.wall import SectionRow
from .reuse import KeptWall
from .summary import EXCLUDED, UNDIAGNOSED, DiagnosisSummary, Problem, Tally, tally

Pairs = Iterable[tuple[SectionRow, RowResult]]
Item = TypeVar("Item")


class WallCount:
    """It is given the walls a batch at a time, in any order, and lists them by feature id."""

    def __init__(self) -> None:
        self._fids, self._lengths_m = array("q"), array("d")
        self._classes: list[str] = []
        self._provisional = self._warnings = 0
        self._lineless: list[tuple[int, str]] = []
        self._unsurveyed: list[tuple[int, str]] = []
        self._unmeasured: list[tuple[int, tuple[str, float]]] = []
        self._of_walls: list[tuple[int, Problem]] = []
        self._of_sections: list[tuple[int, Problem]] = []
        self._of_orphans: list[Problem] = []
        self._notices: list[Message] = []

    def add(
        self, inventory: Inventory, walls: Sequence[Diagnosed | KeptWall]
    ) -> dict[int, str | None]:
        """Their verdicts, by row."""
        fids, verdicts = inventory.walls.fids, {}
        lengths_m = inventory.lengths_m[[each.wall.row for each in walls]].tolist()
        for each, length_m in zip(walls, lengths_m, strict=True):
            wall = each.wall
            if isinstance(each, KeptWall):
                names = ("verdict", "diagnosis_status", "provisional")
                verdict, status, is_provisional = (each.cells[name] for name in names)
            else:
                result = each.result
                verdict, status = result.verdict, result.status
                is_provisional = result.is_provisional
                if result.errors:
                    self._add_errors(fids[wall.row], each, length_m)
            verdicts[wall.row] = verdict
            self._fids.append(fids[wall.row])
            self._classes.append(EXCLUDED if wall.excluded_reason else verdict or UNDIAGNOSED)
            self._provisional += bool(is_provisional)
            self._warnings += status == "warning"
            if not length_m:
                self._lineless.append((fids[wall.row], wall.wall_id))
        self._lengths_m.extend(lengths_m)
        return verdicts

    def _add_errors(self, fid: int, found: Diagnosed, length_m: float) -> None:
        wall, result = found.wall, found.result
        if result.is_unsurveyed:
            self._unsurveyed.append((fid, wall.wall_id))
            if not result.verdict:
                self._unmeasured.append((fid, (wall.wall_id, length_m)))
        errors = (*wall.errors, *result.refusals)
        self._of_walls += [(fid, Problem(wall.wall_id, "", error)) for error in errors]
        self._of_sections += [(fid, problem) for problem in _problems(found.pairs())]

    def add_rest(self, orphans: Pairs, notices: Sequence[Message]) -> None:
        """A notice about the file as a whole comes with each of its parts, and is kept once."""
        self._of_orphans += _problems(orphans)
        self._notices += [notice for notice in notices if notice not in self._notices]

    def summary(self, run_id: str, *, has_crs: bool) -> DiagnosisSummary:
        notices, order = list(self._notices), np.argsort(self._fids, kind="stable")
        if lineless := _in_order(self._lineless):
            notices.append(Message("diagnosis.no_line", count=len(lineless), ids=lineless[:10]))
        if not has_crs:
            notices.append(Message("diagnosis.no_crs"))
        unmeasured = _in_order(self._unmeasured)
        return DiagnosisSummary(
            run_id,
            tally((self._classes[at] for at in order), (self._lengths_m[at] for at in order)),
            self._provisional,
            self._warnings,
            [*_in_order(self._of_walls), *_in_order(self._of_sections), *self._of_orphans],
            notices,
            _in_order(self._unsurveyed),
            Tally(len(unmeasured), float(sum(length_m for _, length_m in unmeasured))),
            [wall_id for wall_id, _ in unmeasured],
        )


def _in_order(found: Iterable[tuple[int, Item]]) -> list[Item]:
    return [item for _, item in sorted(found, key=itemgetter(0))]


def _problems(sections: Pairs) -> Iterator[Problem]:
    """A rule's refusal is counted once, on the wall."""
    for row, result in sections:
        ids = row.section.wall_id, row.section.section_id
        yield from (Problem(*ids, error) for error in result.errors if error not in result.refusals)
