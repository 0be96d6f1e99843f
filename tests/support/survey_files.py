"""Fictional borings, drawings and photographs, in the formats that they come in."""

import pyproj

from .castles import CRS

_TAGS = {
    "2.10": ("土質岩種区分", "土質岩種区分1", 1),
    "3.00": ("岩石土区分", "岩石土名", 1),
    "4.00": ("工学的地質区分名現場土質名", "工学的地質区分名現場土質名", 10),
}
LAYERS = ((4, "シルト質砂"), (10, "砂質シルト"), (13, "砂礫"))
# Depth, blows and centimetres.
TESTS = ((1.15, 7, 30), (3.15, 9, 30), (5.15, "00", 45), (8.15, 2, 30), (11.15, 50, 15))


def degrees(x, y, is_tokyo=False):
    """A point of the test castles as longitude and latitude, each in degrees, minutes, seconds."""
    east, north = pyproj.Transformer.from_crs(CRS, "EPSG:6668", always_xy=True).transform(x, y)
    place = (east, north)
    if is_tokyo:  # The usual linear approximation, so that no library's shift is taken on trust.
        place = (
            east + 0.000046047 * north + 0.000083049 * east - 0.010041,
            north + 0.00010696 * north - 0.000017467 * east - 0.0046020,
        )
    return [(int(angle), int(angle * 60 % 60), round(angle * 3600 % 60, 4)) for angle in place]


def tagged(tag, content):
    return f"<{tag}>{content}</{tag}>\n"


def boring_xml(version="4.00", at=(5, -8), name="B-1", layers=LAYERS, tests=TESTS, **header):
    """The text of an exchange file. `header` overrides the cells 孔口標高, 測地系 and the like."""
    tag, name_tag, per_cm = _TAGS[version]
    position = degrees(*at, header.get("測地系") == "0")
    cells = {"調査名": "架空の調査", "ボーリング名": name, "測地系": "1", "孔口標高": "20.00"}
    for axis, parts in zip(("経度", "緯度"), position, strict=True):
        cells |= {f"{axis}_{unit}": part for unit, part in zip("度分秒", parts, strict=True)}
    head = "".join(tagged(*cell) for cell in (cells | header).items())
    core = "".join(
        tagged(tag, tagged(f"{tag}_下端深度", bottom) + tagged(f"{tag}_{name_tag}", soil))
        for bottom, soil in layers
    )
    for depth, blows, centimetres in tests:
        test = {"開始深度": depth, "合計打撃回数": blows, "合計貫入量": centimetres * per_cm}
        parts = "".join(tagged(f"標準貫入試験_{key}", value) for key, value in test.items())
        core += tagged("標準貫入試験", parts)
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n'
        f'<!DOCTYPE ボーリング情報 SYSTEM "BED0{version.replace(".", "")}.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}">\n'
        + tagged("標題情報", tagged("ボーリング基本情報", head))
        + tagged("コア情報", core)
        + "</ボーリング情報>\n"
    )


def write_boring(path, **settings):
    path.write_bytes(boring_xml(**settings).encode("cp932"))
    return path


def write_drawing(path, draw, units=0, version="R2013", encoding="cp932"):
    """A DXF whose model space `draw` fills. `units` is $INSUNITS: 4 for mm, 6 for m."""
    import ezdxf

    document = ezdxf.new(version, units=units)
    document.encoding = encoding
    draw(document.modelspace())
    document.saveas(path)
    return path


def write_photo(path, at=None, direction=None, taken="2024:05:06 10:11:12"):
    from PIL import Image

    exif = Image.Exif()
    exif.get_ifd(0x8769)[0x9003] = taken
    if at is not None:
        longitude, latitude = degrees(*at)
        gps = {1: "N", 2: latitude, 3: "E", 4: longitude}
        exif.get_ifd(0x8825).update(gps if direction is None else gps | {17: float(direction)})
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.new("RGB", (64, 48), "gray").save(path, "JPEG", exif=exif)
    return path
