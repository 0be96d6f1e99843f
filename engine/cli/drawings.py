"""The entities of a CAD drawing, read with pyogrio."""

import warnings
from pathlib import Path

import shapely

from ..messages import IshigakiError
from ..survey.drawn_lines import ENTITY_FIELDS, MAX_ENTITIES, Entity


def read_drawing(path: Path) -> list[Entity]:
    import pyogrio

    try:
        with warnings.catch_warnings(action="ignore"):
            about, _, shapes, columns = pyogrio.raw.read(path, max_features=MAX_ENTITIES + 1)
        by_name = dict(zip(about["fields"], columns, strict=True))
        layers, on_paper, subclasses = (by_name[name] for name in ENTITY_FIELDS)
    except (RuntimeError, ValueError, LookupError) as error:  # pyogrio's own are RuntimeErrors.
        raise IshigakiError("drawing.unreadable") from error
    return list(map(Entity, shapely.from_wkb(shapes, "ignore"), layers, on_paper == 1, subclasses))
