"""What every format is read into, and the pieces that the formats share."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...mechanics.dynamics.motion import GRAVITY
from ...messages import IshigakiError, Message

MOST_BYTES = 20_000_000
MOST_SAMPLES = 500_000
LONGEST_S = 1200

VERTICAL = "UD"
GAL_PER_G = 100 * GRAVITY
# One of each unit, in g.
UNITS = {"g": 1.0, "gal": 1 / GAL_PER_G, "m/s2": 1 / GRAVITY}

NUMBER = r"[+-]?(?:\d{1,20}(?:\.\d{0,25})?|\.\d{1,25})(?:[eEdD][+-]?\d{1,3})?"
_NUMBER = re.compile(NUMBER, re.ASCII)
_PER_S2 = r"\s?(?:/\s?s(?:ec)?\s?(?:\^?2|\*\*2|/\s?s(?:ec)?)|[ ·*]s\^?-2)"
_UNIT_SPELLINGS = {
    "gal": re.compile(rf"(?<![a-z])(?:gal|cm{_PER_S2})(?![a-z])|ガル"),
    "m/s2": re.compile(rf"(?<![a-z])m{_PER_S2}"),
    "g": re.compile(r"[(\[]g(?:'?s)?[)\]]|(?:\bin|\bof|units?|単位|_)[\s:=,]{0,9}g(?![\w.])"),
}


@dataclass(frozen=True)
class Traces:
    """The contents of one file.

    Attributes:
        components: accelerations in g, by `NS`, `EW`, `UD`, or an empty name.
        states_length: the file says how long it is, so it is known to be whole.
    """

    dt_s: float
    components: Mapping[str, np.ndarray]
    states_length: bool
    warnings: tuple[Message, ...] = ()


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def number(text: str, line: int) -> float:
    """A finite number, Fortran's 1.0D-3 included."""
    if is_number(text) and math.isfinite(value := float(text.lower().replace("d", "e"))):
        return value
    raise IshigakiError("motion.not_a_number", line=line, value=text[:40])


def unit_in_g(header: str, chosen: str | None) -> float:
    """The unit that the header names, or else the one that the user chose. They must agree."""
    named = [unit for unit, spelling in _UNIT_SPELLINGS.items() if spelling.search(header.lower())]
    if chosen and named and chosen not in named:
        raise IshigakiError("motion.other_unit", chosen=chosen, named=named)
    if not chosen and len(named) != 1:
        raise IshigakiError("motion.unknown_unit", known=list(UNITS))
    return UNITS[chosen or named[0]]


def too_long() -> IshigakiError:
    limits = {"mb": MOST_BYTES // 10**6, "samples": MOST_SAMPLES, "seconds": LONGEST_S}
    return IshigakiError("motion.too_long", **limits)


def require_count(found: int, stated: int) -> None:
    if found < stated:
        raise IshigakiError("motion.cut_off", found=found, stated=stated)
    if found > stated:
        raise IshigakiError("motion.too_many", found=found, stated=stated)
