"""Ids as people type them: `H-001`, `Ｈ－００１` and `Hー001` are one wall."""

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−ーｰ─", "-"))


def id_text(cell: Any) -> str:
    """A cell as an id: empty for an empty cell, and `12` for the number 12.0."""
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip()


def id_key(cell: Any) -> str:
    """What rows are joined by: the id, with widths and dashes made alike. Letter case counts."""
    text = id_text(cell)
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_DASHES)


def new_ids(taken: Iterable[Any], pattern: str = "W-{:04d}", start: int = 1) -> Iterator[str]:
    """Numbered ids that none of `taken` has."""
    keys = set(map(id_key, taken))
    return (pattern.format(n) for n in count(start) if pattern.format(n) not in keys)
