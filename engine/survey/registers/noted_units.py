"""The units that a title or a footnote gives, as in （単位：cm） or ※単位：高さはm、控え長はcm."""

import re
from collections.abc import Iterable

from ...inventory.values.spelling import MAX_LENGTH, narrow
from ...inventory.values.units import unit_named
from ..headings import find_field
from .targets import all_fields

_NOTE = re.compile(r"(.*?)の?(?:単位(?!体積|重量)|\bunits?\b(?! weight)) ?[:は=(]? ?([^。]*)")
_ALONE = re.compile(r"\((\S+)\)")
_BETWEEN = re.compile(r"[、,・;()]|及び|および|\band\b")
_ENDING = re.compile(r"(?:とする|で表示|で記入|表示|です|である|\.)$")
_OLD_LENGTHS = ("間", "丈")  # A 間 was 6 or 6.5 尺, by age and place.
_LENGTHS = ("m", "cm", "mm", "尺", "寸", *_OLD_LENGTHS)
_WORDS_AND_LENGTH = re.compile(rf"(.*?) ?[:は=]? ?(?<![a-z/])({'|'.join(_LENGTHS)})")


def noted_units(texts: Iterable[str]) -> tuple[tuple[str, str], ...]:
    """Pairs of a field's name, or "" for all fields, and a unit.

    Lengths that cannot be given to their columns stay together as one unit, which no field has.
    """
    pairs = dict.fromkeys(pair for text in texts for pair in _pairs(narrow(text[:MAX_LENGTH])))
    lengths = [unit for name, unit in pairs if not name and unit in _LENGTHS]
    others = [(name, unit) for name, unit in pairs if name or unit not in _LENGTHS]
    return (*others, *([("", "・".join(lengths))] if lengths else []))


def _pairs(text: str) -> list[tuple[str, str]]:
    if (found := _ALONE.fullmatch(text)) and (unit := _unit(found[1])):
        return [("", unit)]
    if not (found := _NOTE.match(text)):
        return []
    pairs = []
    subject = [_field_name(words) for words in _BETWEEN.split(found[1].lstrip("※*注: "))]
    for piece in (_ENDING.sub("", piece.strip()) for piece in _BETWEEN.split(found[2])):
        if unit := _unit(piece.partition(" ")[0]):
            pairs += [(name, unit) for name in [name for name in subject if name] or [""]]
        elif length := _WORDS_AND_LENGTH.fullmatch(piece):
            name = _field_name(length[1])
            pairs += [(name, length[2])] if name else [("", "m"), ("", length[2])]
    return pairs


def _unit(text: str) -> str | None:
    return text if text in _OLD_LENGTHS else unit_named(text)


def _field_name(words: str) -> str:
    found = find_field((words,), all_fields())
    return found.field.name if found else ""
