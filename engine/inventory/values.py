"""A cell, as people type it, read as the value of a field."""

import math
import re
import unicodedata
from typing import Any, NamedTuple

from ..messages import IshigakiError, Message
from .field import Field

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_YES = {"1", "true", "yes", "y", "t", "有", "あり", "有り", "はい"}
_NO = {"0", "false", "no", "n", "f", "無", "なし", "無し", "いいえ"}


class Reading(NamedTuple):
    """A value, `None` for an empty cell, and what the user should know of how it was read."""

    value: Any
    note: Message | None = None


def read_value(field: Field, cell: Any) -> Reading:
    """Read a cell in the field's own unit.

    Raises:
        IshigakiError: naming the field and the value, if it is unreadable or out of range.
    """
    text = "" if cell is None else unicodedata.normalize("NFKC", str(cell)).strip()
    if not text:
        return Reading(None)
    if field.choices:
        for choice in field.choices:
            names = (choice.value, choice.label.ja, choice.label.en, *choice.spellings)
            if text.lower() in (unicodedata.normalize("NFKC", name).lower() for name in names):
                return Reading(choice.value)
        known = [choice.value for choice in field.choices]
        raise IshigakiError("value.unknown_choice", field=field.mention, value=cell, known=known)
    if field.kind == "boolean":
        if text.lower() not in _YES | _NO:
            raise IshigakiError("value.not_yes_or_no", field=field.mention, value=cell)
        return Reading(text.lower() in _YES)
    if field.kind not in ("real", "integer"):
        return Reading(str(cell).strip())
    if not _NUMBER.fullmatch(text) or not math.isfinite(number := float(text)):
        raise IshigakiError("value.not_a_number", field=field.mention, value=str(cell))
    low, high = field.minimum, field.maximum
    if (low is not None and number < low) or (high is not None and number > high):
        raise IshigakiError(
            "value.out_of_range", field=field.mention, value=number, low=low, high=high
        )
    return Reading(int(number) if field.kind == "integer" else number)
