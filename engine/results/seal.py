"""`result_hash`: a digest of a row's result and of the evidence that it was given under.

A cell that is typed over, or evidence that comes later, breaks it.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..model.hashing import digest

# Append only: an empty cell at the end leaves the digest as an earlier release made it.
SEALED = (
    "verdict",
    "verdict_computed",
    "next_step",
    "kh_design",
    "kh_critical",
    "kh_ratio",
    "failure_mode",
    "failure_height_m",
    "diagnosis_status",
    "diagnosis_message",
    "message_data",
    "assumed_inputs",
    "provisional",
    "overridden",
    "criteria",
    "input_hash",
    "override_hash",
    "governing_section",
    "kh_critical_least",
    "moving",
)


def cell_text(cell: Any) -> str:
    """The same whichever store it has been through: a yes may come back as `True`, 1 or 1.0."""
    if isinstance(cell, (int, float)):
        return f"{cell + 0.0:.6f}"
    return "" if cell is None else str(cell)


def seal(cells: Iterable[Any], evidence_hash: str) -> str:
    """Of one row's cells of `SEALED`."""
    return _sealed([evidence_hash, *map(cell_text, cells)])


def seals(columns: Mapping[str, Sequence[Any]], evidence_hashes: Sequence[str]) -> list[str]:
    """`seal` for each row."""
    empty = [None] * len(evidence_hashes)
    texts = [_texts(columns.get(name, empty)) for name in SEALED]
    return list(map(_sealed, zip(evidence_hashes, *texts, strict=True)))


def _texts(column: Sequence[Any]) -> Iterable[str]:
    """A column has few different cells, so each is spelled once."""
    if set(map(type, column)) == {str}:
        return column
    spelled = {cell: cell_text(cell) for cell in set(column) if type(cell) is not str}
    return map(spelled.get, column, column)


def _sealed(texts: Iterable[str]) -> str:
    return digest("\t".join(texts).rstrip("\t"))
