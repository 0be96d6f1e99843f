"""Reads ボーリング交換用データ, the national XML format of a boring, in 2.10, 3.00 and 4.00."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder  # nosec B405: it only builds the tree
from xml.parsers import expat

from ...inventory.field import Field
from ...inventory.tables import borings as fields
from ...inventory.tables.soils import N_VALUE, SHEAR_WAVE_SPEED
from ...inventory.values import read_value
from ...messages import IshigakiError, Message, Words
from ..decoding import decoded
from .soil_names import soil_kind_of

MAX_RECORDS = 2000  # Layers, or tests, of one boring.

# The tag of a layer, those of its name, and the unit of a penetration.
_VERSIONS = {
    "2.10": ("土質岩種区分", ("土質岩種区分1", "土質岩種区分2"), "cm"),
    "3.00": ("岩石土区分", ("岩石土名",), "cm"),
    "4.00": ("工学的地質区分名現場土質名", ("工学的地質区分名現場土質名",), "mm"),
}
_REFUSAL_BLOWS = 50
_AS_WRITTEN = replace(fields.PENETRATION, maximum=5000)  # In either unit.
# Tokyo, JGD2000 and JGD2011. A Tokyo position taken for a modern one lands 400 m off.
_DATUMS = {"0": "EPSG:4301", "1": "EPSG:4612", "2": "EPSG:6668"}


@dataclass(frozen=True)
class Boring:
    """One boring: its position, and its rows of `borings`, `boring_layers` and `boring_tests`."""

    longitude_latitude: tuple[float, float]
    crs: str
    header: dict[str, Any]
    layers: list[dict[str, Any]]
    tests: list[dict[str, Any]]
    notes: list[Message]


def read_boring(content: bytes) -> Boring:
    """Raises `IshigakiError`, naming the tag and the value, for what cannot be read."""
    root = _parse(decoded(content))
    if root.tag != "ボーリング情報":
        raise IshigakiError("boring.not_a_boring", tag=root.tag[:60])
    version = root.get("DTD_version", "-").strip()
    if version not in _VERSIONS:
        raise IshigakiError("boring.unknown_version", version=version[:20], known=list(_VERSIONS))
    layer_tag, name_tags, unit = _VERSIONS[version]
    datum = _text(root, "測地系")
    if (crs := _DATUMS.get(datum.removeprefix("0") or datum)) is None:
        raise IshigakiError("boring.unknown_datum", value=datum[:20])
    notes: list[Message] = []
    tests = sorted(_tests(root, unit, notes), key=lambda test: test["depth_m"])
    header = {
        "boring_id": _text(root, "ボーリング名"),
        "survey_name": _text(root, "調査名") or None,
        "drilled_on": _if_readable(root, "調査期間_終了年月日", fields.DRILLED_ON),
        "collar_elevation_m": _value(root, "孔口標高", fields.COLLAR_ELEVATION),
        "inclination_deg": _value(
            root.find(".//ボーリング基本情報"),
            "角度" if version == "4.00" else "掘進角度",
            fields.INCLINATION,
        ),
        "water_depth_m": _water_depth(root),
    }
    position = (_angle(root, "経度", 180), _angle(root, "緯度", 90))
    layers = _layers(root, layer_tag, name_tags, tests)
    return Boring(position, crs, header, layers, tests, notes)


def _parse(text: str) -> Element:
    """No DTD is fetched, and a file that declares an entity is refused before any is expanded."""

    def refuse(*declaration: Any) -> None:
        raise IshigakiError("boring.entity")

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.specified_attributes = True  # A DTD's default would be copied into every element.
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(re.sub(r"\A\s*<\?xml[^>]{0,200}>", "", text), True)
    except expat.ExpatError as error:
        raise IshigakiError("boring.not_xml", line=error.lineno) from error
    return builder.close()


def _text(parent: Element | None, tag: str) -> str:
    found = None if parent is None else next(parent.iter(tag), None)
    return "" if found is None else unicodedata.normalize("NFKC", found.text or "").strip()


def _value(parent: Element | None, tag: str, field: Field) -> Any:
    try:
        return read_value(field, _text(parent, tag)).value
    except IshigakiError as error:
        raise IshigakiError("boring.bad_value", tag=tag, cause=error.message) from error


def _required(parent: Element, tag: str, field: Field) -> Any:
    if (value := _value(parent, tag, field)) is None:
        raise IshigakiError("boring.missing", tag=tag)
    return value


def _if_readable(parent: Element, tag: str, field: Field) -> Any:
    """For what only informs, and is often filled with nines where it is unknown."""
    try:
        return _value(parent, tag, field)
    except IshigakiError:
        return None


def _records(root: Element, tag: str) -> list[Element]:
    """Those that say anything: a boring with no tests often has one blank record of them."""
    records = root.findall(f"コア情報/{tag}")
    if len(records) > MAX_RECORDS:
        raise IshigakiError("boring.too_many", tag=tag, limit=MAX_RECORDS)
    return [record for record in records if "".join(record.itertext()).strip()]


def _angle(root: Element, name: str, limit: int) -> float:
    part = Field(name, "real", Words(name, name), minimum=0, maximum=60)
    degrees = _required(root, f"{name}_度", replace(part, maximum=limit))
    minutes, seconds = (_required(root, f"{name}_{unit}", part) for unit in "分秒")
    return degrees + minutes / 60 + seconds / 3600


def _water_depth(root: Element) -> float | None:
    """The last level that was found. The mark for none lies outside the field's range."""
    records = _records(root, "孔内水位")
    depths = [_if_readable(record, "孔内水位_孔内水位", fields.WATER_DEPTH) for record in records]
    return next((depth for depth in reversed(depths) if depth is not None), None)


def _tests(root: Element, unit: str, notes: list[Message]) -> Iterator[dict[str, Any]]:
    written = [
        (
            _required(record, "標準貫入試験_開始深度", fields.TEST_DEPTH),
            _value(record, "標準貫入試験_合計打撃回数", fields.BLOWS),
            _value(record, "標準貫入試験_合計貫入量", _AS_WRITTEN),
        )
        for record in _records(root, "標準貫入試験")
    ]
    complete = [
        length for _, blows, length in written if length and 0 < (blows or 0) < _REFUSAL_BLOWS
    ]
    if (evident := _evident_unit(complete) or unit) != unit:
        notes.append(Message("boring.other_unit", unit=evident, expected=unit))
    for depth, blows, length in written:
        if blows is None or (length is None and 0 < blows < _REFUSAL_BLOWS):
            notes.append(Message("boring.incomplete_test", depth=depth))
            continue
        penetration = length and length / (10 if evident == "mm" else 1)
        # No blows: the rod sank under its own weight. No penetration: the hammer bounced.
        n_value = blows * 30 / (30 if penetration is None else max(penetration, 1))
        yield {
            "depth_m": depth,
            "blows": blows,
            "penetration_cm": penetration,
            "n_value": round(min(n_value, N_VALUE.maximum or 0), 1),
        }


def _evident_unit(lengths: list[float]) -> str | None:
    """A test short of refusal goes 30 cm. Centimetres read as mm would make every N tenfold."""
    usual = median(lengths) if lengths else 0
    return "cm" if 30 <= usual <= 45 else "mm" if 300 <= usual <= 450 else None


def _layers(
    root: Element, tag: str, name_tags: tuple[str, ...], tests: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    speeds = [
        (
            _required(record, "S波試験_上端深度", fields.TEST_DEPTH),
            _required(record, "S波試験_下端深度", fields.BOTTOM_DEPTH),
            speed,
        )
        for record in _records(root, "S波試験")
        if (speed := _if_readable(record, "S波試験_速度", SHEAR_WAVE_SPEED))
    ]
    layers, top = [], 0.0
    for record in _records(root, tag):
        bottom = _required(record, f"{tag}_下端深度", fields.BOTTOM_DEPTH)
        if bottom <= top:
            raise IshigakiError("boring.layers_out_of_order", depth=bottom, above=top)
        name = "・".join(filter(None, (_text(record, f"{tag}_{part}") for part in name_tags)))
        # A test counts for the layer that holds the middle of its 30 cm.
        own = [min(test["n_value"], 50) for test in tests if top <= test["depth_m"] + 0.15 < bottom]
        layers.append(
            {
                "bottom_depth_m": bottom,
                "soil_name": name or None,
                "soil_kind": soil_kind_of(name),
                "n_value": round(sum(own) / len(own), 1) if own else None,
                "vs_m_s": _logged_speed(speeds, top, bottom),
            }
        )
        top = bottom
    if not layers:
        raise IshigakiError("boring.missing", tag=tag)
    return layers


def _logged_speed(
    speeds: list[tuple[float, float, float]], top: float, bottom: float
) -> float | None:
    """The speed that gives the logged travel time, if the log covers most of the layer."""
    parts = [(max(0, min(end, bottom) - max(start, top)), speed) for start, end, speed in speeds]
    covered = sum(length for length, _ in parts)
    if covered < 0.8 * (bottom - top):
        return None
    return round(covered / sum(length / speed for length, speed in parts), 1)
