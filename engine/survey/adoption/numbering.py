"""The ids of adopted walls."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import Any

from ...inventory.ids import id_key, new_ids
from ...messages import Message


def number_walls(walls: list[dict[str, Any]]) -> list[Message]:
    """Give each wall an id of its own: W-0001 if it has none, H-01-1 if it shares H-01."""
    uses = Counter(id_key(wall.get("wall_id")) for wall in walls)
    fresh = new_ids(uses)
    faces: dict[str, Iterator[str]] = {}
    shared = []
    for wall in walls:
        key = id_key(wall.get("wall_id"))
        if not key:
            wall["wall_id"] = next(fresh)
        elif uses[key] > 1:
            if key not in faces:
                joint = "_" if key.isdecimal() else "-"  # Excel would make a date of 3-1.
                faces[key] = map(f"{wall['wall_id']}{joint}".__add__, map(str, count(1)))
                shared.append(wall["wall_id"])
            wall["wall_id"] = next(name for name in faces[key] if id_key(name) not in uses)
    return [Message("adopt.numbered", ids=shared[:20], count=len(shared))] if shared else []
