"""The entities of a CAD drawing, read with pyogrio."""

import warnings
from pathlib import Path

import shapely
from shapely import Geometry

from ..messages import IshigakiError


def read_drawing(path: Path) -> list[tuple[str, Geometry]]:
    """Each entity's CAD layer and its geometry, Z included."""
    import pyogrio

    try:
        with warnings.catch_warnings(action="ignore"):
            *_, shapes, (layers,) = pyogrio.raw.read(path, columns=["Layer"])
    except (RuntimeError, ValueError, IndexError) as error:  # pyogrio's own are RuntimeErrors.
        raise IshigakiError("drawing.unreadable", name=path.name) from error
    pairs = zip(layers, shapely.from_wkb(shapes, "ignore"), strict=True)
    return [(layer or "0", shape) for layer, shape in pairs if shape is not None]
