"""Exposure layers as the command line names them. Inside QGIS, QGIS reads them instead."""

import re
from pathlib import Path

import shapely

from ..inventory.inventory import Inventory
from ..inventory.table import find_name
from ..messages import IshigakiError
from ..planning.exposure import ExposureLayer, check_size, is_of_inventory
from ..planning.settings import read_weight

_LAYER_OF_FILE = "|layername="  # As QGIS writes a layer's source.
_WEIGHTED = re.compile(r"(.+)[:：]([^:：/\\]*)")


def read_exposure(inventory: Inventory, named: str) -> ExposureLayer:
    """`LAYER`, `FILE` or `FILE|layername=LAYER`, each with an optional `:WEIGHT`."""
    schemas, weight = inventory.store.schemas(), None
    if not find_name(named, schemas) and (match := _WEIGHTED.fullmatch(named)):
        named, weight = match.groups()
    file, _, layer = named.partition(_LAYER_OF_FILE)
    path, own = Path(file), inventory.store.path
    if find_name(named, schemas) or not path.exists():
        return _of_inventory(inventory, named, read_weight(named, weight))
    if own and path.samefile(own):  # Closing a second handle would release our lock on it.
        return _of_inventory(inventory, layer or named, read_weight(named, weight))
    return _of_file(path, layer, read_weight(named, weight))


def _of_inventory(inventory: Inventory, layer: str, weight: float) -> ExposureLayer:
    schemas, walls = inventory.store.schemas(), inventory.wall_layer
    usable = [
        name for name in schemas if schemas[name].geometry and not is_of_inventory(name, walls)
    ]
    name = find_name(layer, usable)
    if name is None:
        raise IshigakiError("exposure.no_such_layer", layer=layer, layers=usable or "-")
    check_size(name, len(inventory.store.read(name, ())))
    table = inventory.store.read(name)
    return ExposureLayer(name, weight, table.geometry or [], table.fids, schemas[name].crs)


def _of_file(path: Path, layer: str, weight: float) -> ExposureLayer:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        names = [name for name, geometry in pyogrio.list_layers(path) if geometry]
        if not names:
            raise IshigakiError("exposure.unfit", layer=path)
        name = find_name(layer, names) if layer or len(names) != 1 else names[0]
        if name is None:
            raise IshigakiError("exposure.which_layer", path=path, layers=names)
        check_size(name, pyogrio.read_info(path, name, force_feature_count=True)["features"])
        about, fids, shapes, _ = pyogrio.raw.read(
            path, layer=name, columns=[], force_2d=True, return_fids=True
        )
    except (DataLayerError, DataSourceError, UnicodeError) as error:
        raise IshigakiError("exposure.unreadable", path=path, reason=str(error)) from None
    geometry = shapely.from_wkb(shapes, on_invalid="ignore")
    return ExposureLayer(name if layer else path.stem, weight, geometry, fids, about["crs"])
