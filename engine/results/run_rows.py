"""The rows that a diagnosis writes, gathered a batch of walls at a time."""

from array import array
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from ..diagnosis.evidence import Evidence
from ..diagnosis.registry import methods
from ..diagnosis.verdicts import RowResult
from ..diagnosis.walls import Diagnosed
from ..inventory.field import TableDefinition
from ..inventory.ids import id_key
from ..inventory.inventory import Inventory
from ..inventory.packed import PackedColumn, Spool, pack
from ..inventory.schema import SECTIONS, WALLS
from ..inventory.table import Change, Table, joined_updates
from ..inventory.tables.records import CHECKS
from ..inventory.tables.survey_order import SURVEY_RESULTS
from ..messages import Language
from ..model.criteria import Criteria
from ..model.wall import SectionRow
from . import records
from .result_rows import Wording, result_columns, wall_columns
from .reuse import KeptWall, is_slow, work_hash
from .seal import seals
from .staleness import clear_dependent_results

_WALLS_IN_A_BLOCK = 500  # So few stay in the processor's cache from column to column.


@dataclass
class _Updates:
    """Of `walls` or `sections`: the rows with new `columns`, and those that are only stamped."""

    definition: TableDefinition
    rows: list[int] = field(default_factory=list)
    columns: dict[str, PackedColumn] = field(default_factory=dict)
    kept: list[int] = field(default_factory=list)

    def changes(self, inventory: Inventory, run: records.RunRecord) -> Iterator[Change]:
        fids = inventory.table(self.definition).fids
        for rows, columns in ((self.rows, self.columns), (self.kept, {})):
            if rows:
                stamps = {
                    "run_id": [run.run_id] * len(rows),
                    "diagnosed_at": [run.run_at] * len(rows),
                }
                update = Table({**columns, **stamps}, [fids[row] for row in rows])
                yield inventory.change(self.definition, update=update)
        if self.rows:
            yield from clear_dependent_results(inventory, self.definition, self.rows, self.columns)


@dataclass(frozen=True)
class OldChecks:
    """The stored rows of `checks`, boiled down before the walls take up memory.

    Attributes:
        ours: the feature ids of a diagnosis's own rows.
        theirs: the feature id, the wall's key and the input hash of other commands' rows.
    """

    ours: Sequence[int]
    theirs: Sequence[tuple[int, str, str | None]]

    @classmethod
    def of(cls, inventory: Inventory, only: Collection[str] | None) -> "OldChecks":
        is_ours = {method.name: bool(method.run) for method in methods()}
        if only is None:
            old = inventory.table(CHECKS, ["method"])
            if all(map(is_ours.get, set(old.column("method")))):  # Until a castle is shaken.
                return cls(_compact(old.fids), [])
        names = ("method", "wall_id", "input_hash")
        old, ours, theirs = inventory.table(CHECKS, names), array("q"), []
        for fid, method, wall_id, input_hash in zip(old.fids, *map(old.column, names), strict=True):
            if method in is_ours and (only is None or id_key(wall_id) in only):
                if is_ours[method]:
                    ours.append(fid)
                else:
                    theirs.append((fid, id_key(wall_id), input_hash))
        return cls(ours, theirs)

    def replaced(self, input_hashes: Mapping[str, Sequence[str]]) -> Sequence[int]:
        """Another command's rows go only once the inputs that they were made from have gone."""
        gone = (fid for fid, key, made in self.theirs if made not in input_hashes.get(key, ()))
        return array("q", chain(self.ours, gone)) if self.theirs else self.ours


def _compact(fids: Sequence[int]) -> Sequence[int]:
    """They are in order, and mostly without a gap."""
    is_whole = fids and fids[-1] - fids[0] + 1 == len(fids)
    return range(fids[0], fids[-1] + 1) if is_whole else array("q", fids)


class RunRows:
    """A batch's results can be let go once they are added: only their cells stay."""

    def __init__(
        self,
        inventory: Inventory,
        old_checks: OldChecks,
        run: records.RunRecord,
        evidence: Evidence,
        criteria: Criteria,
        language: Language,
        spool: Spool,
    ) -> None:
        self._inventory, self._old_checks = inventory, old_checks
        self._run, self._evidence = run, evidence
        self._criteria, self._language, self._wording = criteria, language, Wording(language)
        self._walls, self._sections = _Updates(WALLS), _Updates(SECTIONS)
        self._spool = spool
        self._checks: dict[str, PackedColumn] = {}
        self._history: list[records.SectionState] = []
        self._input_hashes: dict[str, list[str]] = {}

    def add(self, walls: Sequence[Diagnosed | KeptWall]) -> None:
        for start in range(0, len(walls), _WALLS_IN_A_BLOCK):
            self._add_block(walls[start : start + _WALLS_IN_A_BLOCK])

    def _add_block(self, walls: Sequence[Diagnosed | KeptWall]) -> None:
        checked: list[records.Checked] = []
        new: list[Diagnosed] = []
        work: dict[int, str] = {}
        for each in walls:
            wall = each.wall
            if isinstance(each, KeptWall):
                self._walls.kept.append(wall.row)
                self._sections.kept += [s.row for s in wall.section_rows if s.row is not None]
                found, hashes = each.checked, each.input_hashes
            else:
                found, states = _checked(each), _states(each)
                hashes = [result.input_hash for result in each.sections]
                if is_slow(wall):
                    evidence = self._evidence.get(wall.row, {})
                    recorded = ((state.input_hash, state.verdict) for state in states)
                    work[len(new)] = work_hash(wall, evidence, self._language, found, recorded)
                self._history += states
                new.append(each)
            checked += found
            if self._old_checks.theirs:
                self._input_hashes.setdefault(wall.key, []).extend(hashes)
        pack(self._checks, records.check_blocks(self._run, checked), self._spool)

        columns = self._columns([d.result for d in new]) | wall_columns(new)
        columns["unsurveyed"] = [d.result.is_unsurveyed for d in new]
        sealed = seals(columns, [d.evidence_hash for d in new])
        for place, part in work.items():
            sealed[place] += f":{part}"
        self._walls.rows += [d.wall.row for d in new]
        pack(self._walls.columns, columns | {"result_hash": sealed}, self._spool)
        self.add_sections(
            [
                (row, result, d.evidence_hash)
                for d in new
                if not d.wall.is_own_section
                for row, result in d.pairs()
                if row.row is not None
            ]
        )

    def add_sections(self, sections: Sequence[tuple[SectionRow, RowResult, str]]) -> None:
        """Rows of `sections`, each with its result and its wall's evidence hash."""
        columns = self._columns([result for _, result, _ in sections])
        columns["result_hash"] = seals(columns, [evidence for *_, evidence in sections])
        self._sections.rows += [row.row or 0 for row, *_ in sections]
        pack(self._sections.columns, columns, self._spool)

    def changes(self, further: Sequence[Change]) -> list[Change]:
        """With `further` changes, which are to columns of the walls that no diagnosis empties."""
        inventory, replaced = self._inventory, self._old_checks.replaced(self._input_hashes)
        for name in inventory.users_columns(SURVEY_RESULTS):
            self._walls.columns.pop(name, None)
        walls = list(self._walls.changes(inventory, self._run))
        return [
            *joined_updates([*walls[:1], *further]),
            *walls[1:],
            *self._sections.changes(inventory, self._run),
            inventory.change(CHECKS, delete=replaced, insert=Table(self._checks)),
            records.extend_history(inventory, self._run, self._history),
        ]

    def _columns(self, results: Sequence[RowResult]) -> dict[str, list[Any]]:
        return result_columns(results, self._criteria, self._wording)


def _checked(wall: Diagnosed) -> Sequence[records.Checked]:
    return [
        records.Checked(result.governing.section, result.input_hash, method, checks)
        for result in wall.sections
        if result.governing
        for method, checks in result.governing.checks.items()
    ]


def _states(wall: Diagnosed) -> list[records.SectionState]:
    """The override of a wall that is its own section is that section's."""
    results = [wall.result] if wall.wall.is_own_section else wall.sections
    return [
        records.SectionState(
            row, result.input_hash, result.verdict, result.kh_critical, result.is_provisional
        )
        for row, result in zip(wall.wall.section_rows, results, strict=True)
    ]
