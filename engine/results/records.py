"""The rows of `runs`, `checks` and `verdict_history`."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, compress, repeat
from typing import Any, NamedTuple

from .. import __version__
from ..inventory.ids import id_key, new_ids
from ..inventory.inventory import Inventory
from ..inventory.repeated import Block, InEveryGroup, PerGroup
from ..inventory.table import Change, Table
from ..inventory.tables.records import CHECKS, RUNS, VERDICT_HISTORY
from ..model.check_series import CheckSeries
from ..model.hashing import to_json
from ..model.method import Check
from ..model.section import Section, SectionKey
from ..model.wall import SectionRow


@dataclass(frozen=True)
class RunRecord:
    """One run of a command that writes results."""

    run_id: str
    command: str
    run_at: str
    settings: Mapping[str, Any]

    def change(self, inventory: Inventory, **counts: int) -> Change:
        """Its row of `runs`, with any of the `walls_…` counts."""
        row = vars(self) | {"release": __version__, "settings": to_json(self.settings), **counts}
        return inventory.change(RUNS, insert=Table.from_rows([row]))


class Checked(NamedTuple):
    """What one method found on one section, and the hash of the inputs that it found it on."""

    section: Section
    input_hash: str
    method: str
    checks: Sequence[Check]


class SectionState(NamedTuple):
    """What the history notes of a section."""

    section_row: SectionRow
    input_hash: str
    verdict: str | None
    kh_critical: float | None
    is_provisional: bool


def new_run(inventory: Inventory, command: str, settings: Mapping[str, Any]) -> RunRecord:
    earlier = inventory.table(RUNS).column("run_id")
    if not earlier:  # The table may have been dropped, and its ids still be in the history.
        earlier = list(set(inventory.table(VERDICT_HISTORY, ["run_id"]).column("run_id")))
    numbers = (
        int(found[1]) for each in earlier if (found := re.fullmatch(r"R(\d{1,9})", str(each)))
    )
    run_id = next(new_ids(earlier, "R{:04d}", start=max([len(earlier), *numbers]) + 1))
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    return RunRecord(run_id, command, now, settings)


def last_run(inventory: Inventory, command: str) -> dict[str, Any]:
    """The latest row of `runs` for a command; empty if it has never run."""
    runs = inventory.table(RUNS).rows(["run_id", "command", "run_at", "settings"])
    return next((run for run in reversed(list(runs)) if run["command"] == command), {})


def last_run_settings(inventory: Inventory, command: str) -> Mapping[str, Any]:
    return stored_mapping(last_run(inventory, command).get("settings"))


def stored_mapping(cell: Any) -> Mapping[str, Any]:
    """The JSON object in a cell, such as a run's settings; empty if it holds anything else."""
    try:
        data = json.loads(cell)
    except (ValueError, TypeError):
        return {}
    return data if isinstance(data, dict) else {}


def check_columns(run: RunRecord, new: Sequence[Checked]) -> dict[str, list[Any]]:
    counts = [len(checked.checks) for checked in new]

    def each(values: Iterable[Any]) -> list[Any]:
        return list(chain.from_iterable(map(repeat, values, counts)))

    cells = list(chain.from_iterable(chain.from_iterable(checked.checks for checked in new)))
    width = len(Check._fields)
    return {
        "run_id": [run.run_id] * sum(counts),
        "wall_id": each(checked.section.wall_id for checked in new),
        "section_id": each(checked.section.section_id for checked in new),
        "method": each(checked.method for checked in new),
        **{name: cells[place::width] for place, name in enumerate(Check._fields)},
        "input_hash": each(checked.input_hash for checked in new),
    }


def check_blocks(run: RunRecord, new: Sequence[Checked]) -> Mapping[str, Block]:
    """`check_columns`, without their repeats where all sections have the same kinds of check."""
    series = [each.checks for each in new if type(each.checks) is CheckSeries]
    if len(series) < len(new) or len({id(each.kinds) for each in series}) != 1:
        return check_columns(run, new)
    first, size = check_columns(run, new[:1]), len(series[0])
    return {name: InEveryGroup(cells, len(new)) for name, cells in first.items()} | {
        "wall_id": PerGroup([each.section.wall_id for each in new], size),
        "section_id": PerGroup([each.section.section_id for each in new], size),
        "value": list(chain.from_iterable([each.values for each in series])),
        "outcome": list(chain.from_iterable([each.outcomes for each in series])),
        "input_hash": PerGroup([each.input_hash for each in new], size),
    }


def replace_checks(
    inventory: Inventory,
    columns: Mapping[str, Sequence[Any]],
    is_replaced: Callable[[str, Any, Any, Any], bool],
) -> Change:
    """Add rows to `checks`, and drop those that `is_replaced` picks by the `names` below."""
    names = ("method", "wall_id", "variant", "input_hash")
    old = inventory.table(CHECKS, names)
    delete = list(compress(old.fids, map(is_replaced, *map(old.column, names))))
    return inventory.change(CHECKS, delete=delete, insert=Table(columns))


def stored_checks(
    inventory: Inventory, wall_keys: Container[str] | None = None
) -> dict[tuple[SectionKey, str], dict[str, list[Check]]]:
    """The rows of `checks`, of all walls or of some, by (section key, input hash), then by method.

    Looking a section up with its present hash finds only the rows that are still current.
    """
    table = inventory.table(CHECKS)
    names = ("wall_id", "section_id", "input_hash", "method", *Check._fields)
    found: dict = defaultdict(lambda: defaultdict(list))
    for wall, section, input_hash, method, *cells in zip(*map(table.column, names), strict=True):
        if wall_keys is None or id_key(wall) in wall_keys:
            found[(id_key(wall), id_key(section)), input_hash][method].append(Check(*cells))
    return {key: dict(by_method) for key, by_method in found.items()}


def last_states(inventory: Inventory) -> dict[SectionKey, tuple]:
    """The input hash and the verdict of each section's last row of `verdict_history`."""
    names = ("wall_id", "section_id", "input_hash", "verdict")
    old = inventory.table(VERDICT_HISTORY, names)
    rows = zip(*map(old.column, names), strict=True)
    return {(id_key(wall), id_key(section)): tuple(state) for wall, section, *state in rows}


def extend_history(inventory: Inventory, run: RunRecord, states: Iterable[SectionState]) -> Change:
    """A row for each section whose inputs or verdict differ from its last one."""
    last = last_states(inventory)
    # Duplicates share a key. Were each recorded, they would seem to change on every run.
    latest = {state.section_row.key: state for state in states}
    new = [s for key, s in latest.items() if last.get(key) != (s.input_hash, s.verdict)]
    columns: dict[str, list] = {
        "run_id": [run.run_id] * len(new),
        "wall_id": [state.section_row.section.wall_id for state in new],
        "section_id": [state.section_row.section.section_id for state in new],
        "verdict": [state.verdict for state in new],
        "kh_critical": [state.kh_critical for state in new],
        "provisional": [state.is_provisional for state in new],
        "input_hash": [state.input_hash for state in new],
        "inputs": [state.section_row.inputs for state in new],
    }
    return inventory.change(VERDICT_HISTORY, insert=Table(columns))
