"""What comes of reading a cell: a value with a note, or a refusal."""

from typing import Any, NamedTuple

from ...messages import IshigakiError, Message
from ..field import Field
from .spelling import cell_text

_MAX_QUOTED = 60


class Reading(NamedTuple):
    """A value, `None` for an empty cell, and what the user should know of how it was read."""

    value: Any
    note: Message | None = None


EMPTY = Reading(None)


def note(code: str, field: Field, cell: Any, **values: Any) -> Message:
    """A message that names the field and quotes the cell."""
    text = cell_text(cell)
    quoted = text if len(text) <= _MAX_QUOTED else text[:_MAX_QUOTED] + "…"
    return Message(code, field=field.mention, value=quoted, **values)


def refusal(code: str, field: Field, cell: Any, **values: Any) -> IshigakiError:
    """An error that names the field and quotes the cell."""
    return IshigakiError(code, **note(code, field, cell, **values).values)
