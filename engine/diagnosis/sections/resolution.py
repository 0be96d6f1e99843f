"""Where a section's inputs come from: its child rows, else its own row, else its wall's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...inventory.schema import INPUTS
from ...messages import IshigakiError, Message
from ..criteria import Criteria
from ..registry import judge_of
from .assumptions import estimated_inputs
from .section import Attach, Section, SectionKey
from .typed import Override, Typed, digest, to_json

# How far a typed value may lie from the surveyed one before the user is told.
_SAME_ANGLE_DEG, _SAME_SHARE = 2.0, 0.05


@dataclass(slots=True)
class Entry:
    """A row that stands for a section, valid or not.

    Attributes:
        section: as far as it could be read; fit to compute only if there are no `errors`.
        row: its place in the `sections` table; `None` for a wall's own section.
        inputs: JSON of the typed inputs and of a digest of each child table's rows. Defaults are
            left out, so a field that a later release adds does not change it.
        lacks: the required inputs that are empty.
    """

    section: Section
    key: SectionKey
    row: int | None
    inputs: str
    lacks: Sequence[str] = ()
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    override: Override | None = None

    def input_hash(self, criteria: Criteria) -> str:
        """Errors count, so that a row is stale once its error has been mended or has appeared."""
        errors = to_json(unworded(self.errors)) if self.errors else ""
        return digest(f"{criteria.name} {self.inputs}{errors}")


def unworded(errors: Sequence[Message]) -> list[list]:
    """Each error's code and offending value, for a hash that a change of wording leaves alone."""
    return [[error.code, error.to_data()["values"].get("value")] for error in errors]


def resolve(
    ids: tuple[str, str],
    key: SectionKey,
    row: int | None,
    own: Typed,
    parent: Typed | None,
    attachers: Mapping[str, Attach],
) -> Entry:
    """The section of one row, given its own cells and those of its wall."""
    typed = own.over(parent) if parent else own
    errors, warnings = list(typed.errors.values()), list(typed.notes.values())
    given, stored, attached, is_whole = typed.values, typed.values, {}, True
    for name, attach in attachers.items():
        try:
            attachment = attach(key, typed.values)
        except IshigakiError as error:
            errors.append(error.message)
            is_whole = False
            continue
        if attachment:
            attached[name] = attachment.data
            stored = stored | {name: digest(to_json(attachment.rows))}
            given = {n: v for n, v in {**given, **attachment.inputs}.items() if v is not None}
            warnings += [*attachment.warnings, *_differences(name, own.values, attachment.inputs)]

    lacks = []
    if is_whole and "structure" not in typed.errors:
        required = judge_of(given).required
        lacks = [f.name for f in required if f.name not in given and f.name not in typed.errors]
        errors += [Message("value.missing", field=INPUTS[name].mention) for name in lacks]
    section = Section(*ids, given, attached)
    if "estimated_inputs" in given:
        try:
            estimated_inputs(section)
        except IshigakiError as error:
            errors.append(error.message)
    return Entry(section, key, row, to_json(stored), lacks, errors, warnings)


def _differences(
    table: str, typed: Mapping[str, Any], surveyed: Mapping[str, Any]
) -> list[Message]:
    messages = []
    for name, value in surveyed.items():
        if name in typed and isinstance(value, float):
            declared = INPUTS[name]
            allowed = _SAME_ANGLE_DEG if declared.unit == "°" else _SAME_SHARE * abs(value)
            if abs(typed[name] - value) > allowed:
                values = {"typed": typed[name], "surveyed": round(value, 2), "table": table}
                messages.append(Message("input.survey_differs", field=declared.mention, **values))
    return messages
