"""The guideline's equation 14 and Bishop's method on one circle, slice by slice, with polygons."""

import math
from itertools import pairwise

import numpy as np
from shapely import Point, Polygon, box

FAR = 1e3


def below(points):
    """All that lies under a line, which is level beyond its ends."""
    (_, left), (_, right) = points[0], points[-1]
    return Polygon([(-FAR, -FAR), (-FAR, left), *points, (FAR, right), (FAR, -FAR)])


def regions_of(slope):
    """Each layer of a slope file, with the polygon that it fills."""
    left, regions = below(slope["surface"]), []
    for layer in reversed(slope["layers"]):
        area = left & below(layer.get("top") or slope["surface"])
        regions.append((area, layer))
        left = left - area
    return regions


def plain_factors(slope, circle, regions=None, count=300):
    """Fs by modified Fellenius and by Bishop. The slope rises to the right.

    Args:
        slope: as in a slope file. `regions` take the place of its layers.
        circle: the centre's x and y, the radius, and the x of the arc's two ends.
    """
    x0, y0, radius, start, end = circle
    kh, water, regions = slope.get("kh", 0), slope.get("water"), regions or regions_of(slope)
    wet = below(water) if water else Polygon()
    angles = np.arcsin(np.clip((np.array([start, end]) - x0) / radius, -1, 1))
    slices, driving = [], 0.0
    for low, high in pairwise(np.linspace(*angles, count + 1)):
        alpha = (low + high) / 2
        left, x, right = (x0 + radius * math.sin(angle) for angle in (low, alpha, high))
        base, top = (
            y0 - radius * math.cos(alpha),
            np.interp(x, *zip(*slope["surface"], strict=True)),
        )
        column, weights = box(left, base, right, FAR), []
        for area, soil in regions:
            piece, dry = column & area, soil["unit_weight"]
            parts = (piece, dry), (piece & wet, soil.get("saturated_unit_weight", dry) - dry)
            weights += [(part.area * unit, part.centroid.y) for part, unit in parts if part.area]
        for load in slope.get("loads", ()):
            width = max(min(right, load["to_x"]) - max(left, load["from_x"]), 0)
            weights.append((load["kpa"] * width, top))
        soil = min(regions, key=lambda r: r[0].distance(Point(x, base)) if r[0].area else FAR)[1]
        cohesion, tan = soil["cohesion_kpa"], math.tan(math.radians(soil["friction_deg"]))
        if kh and "undrained_strength_kpa" in soil:
            cohesion, tan = soil["undrained_strength_kpa"], 0
        weight, level = sum(w for w, _ in weights), _water_level(water, x)
        pond, uplift = (9.81 * max(level - y, 0) * (right - left) for y in (top, base))
        driving += weight * math.sin(alpha) + kh * sum(w * (y0 - y) for w, y in weights) / radius
        slices.append((alpha, cohesion * radius * (high - low), tan, weight, pond - uplift))
    driving += _moment_of_free_water(slope, circle) / radius
    alpha, bond, tan, weight, by_water = np.array(slices).T
    sin, cos, restraint = np.sin(alpha), np.cos(alpha), slope.get("restraint_kn_m", 0)
    normal = (weight + by_water) * cos - kh * weight * sin
    fellenius = bishop = (np.sum(bond + normal * tan) + restraint) / driving
    for _ in range(200):
        strength = (bond * cos + (weight + by_water) * tan) / (cos + sin * tan / bishop)
        bishop = (strength.sum() + restraint) / driving
    return {"fellenius": fellenius, "bishop": bishop}


def _water_level(water, x):
    return np.interp(x, *zip(*water, strict=True)) if water else -FAR


def _moment_of_free_water(slope, circle):
    """About the centre, of the pressure normal to each short piece of the surface."""
    x0, y0, _, start, end = circle
    x = np.linspace(start, end, 4001)
    y = np.interp(x, *zip(*slope["surface"], strict=True))
    at_x, at_y = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2
    pressure = 9.81 * np.maximum(_water_level(slope.get("water"), at_x) - at_y, 0)
    return np.sum(pressure * (np.diff(x) * (at_x - x0) - np.diff(y) * (y0 - at_y)))
