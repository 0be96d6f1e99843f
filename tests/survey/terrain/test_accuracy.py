"""Walls of known shape, measured whole: what is stored must be what was built."""

import numpy as np
import pytest

from ishigaki.engine.inventory.schema import SECTIONS
from ishigaki.engine.inventory.tables.profiles import PROFILES
from ishigaki.engine.messages import IshigakiError
from ishigaki.engine.survey.terrain.measure import measure
from support.castles import STONES, castle
from support.terrain import FOOT_LEVEL, ORIGIN, Scene, cloud_of, grid_of

SEEDS = range(12)


def any_scene(seed, **fixed):
    random = np.random.default_rng(seed)
    shape = {
        "height": random.uniform(2.5, 13),
        "batter": random.uniform(50, 84),
        "bearing": random.choice([0, 90, *random.uniform(0, 360, 3)]),
        "length": 6,
    }
    return Scene(**shape | fixed)


def measured(scene, surface, line=None):
    inventory = castle([{"wall_id": "A", **STONES}], [line or scene.line()])
    found = measure(inventory, [surface], surveyed_on="2024-04-01")
    return found, inventory.after(found.changes)


def assert_true_to(scene, surface, line=None):
    found, _ = measured(scene, surface, line)
    for section in found.sections:
        assert section["height_m"] == pytest.approx(scene.height, abs=0.2)
        assert section["batter_deg"] == pytest.approx(scene.batter, abs=1.5)
    return found


def codes(found):
    return {warning.values.get("what", warning).code for warning in found.warnings}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("plants", [0, 4])
def test_a_10_cm_dem_with_3_cm_of_noise_gives_height_and_batter(seed, plants):
    scene = any_scene(seed)
    assert_true_to(scene, grid_of(*scene.dem(seed, plants=plants)))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("plants", [0, 6])
def test_a_cloud_gives_height_and_batter(seed, plants):
    scene = any_scene(seed)
    assert_true_to(scene, cloud_of(scene.points(seed, plants=plants)))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "site", [{"front_slope": 25, "back_slope": 32}, {"back_slope": -15}, {"top_width": 1.2}]
)
def test_banks_of_earth_and_the_back_of_a_rampart_are_not_the_face(seed, site):
    scene = any_scene(seed, **site)
    assert_true_to(scene, grid_of(*scene.dem(seed)))


@pytest.mark.parametrize("into", [-2, 2, 3.7])
def test_the_line_may_lie_before_the_foot_on_the_face_or_on_the_crest(into):
    scene = Scene(length=6)
    assert_true_to(scene, grid_of(*scene.dem()), scene.line(into))


@pytest.mark.parametrize("batter", [86, 90])
def test_a_sheer_face_scanned_from_the_ground_needs_no_top(batter):
    scene = Scene(batter=batter, length=6)
    assert_true_to(scene, cloud_of(scene.points(top=0)))


def test_a_sheer_face_in_a_dem_is_taken_as_upright_and_says_so():
    scene = Scene(height=4, batter=90, length=6)
    assert "terrain.sheer" in codes(assert_true_to(scene, grid_of(*scene.dem())))


@pytest.mark.parametrize("seed", range(4))
def test_a_curved_face_gives_its_batter_at_the_foot(seed):
    scene = any_scene(seed, height=12, batter=58, crest_batter=80)
    assert_true_to(scene, grid_of(*scene.dem(seed)))


def test_a_bulge_stays_in_the_profile_while_the_plants_go():
    scene = Scene(bulge=0.3, length=6)
    _, after = measured(scene, cloud_of(scene.points(plants=5)))
    x, y = (np.array(after.table(PROFILES).column(name)) for name in ("offset_m", "elevation_m"))
    assert x == pytest.approx(scene.face(0, y - FOOT_LEVEL), abs=0.1)


def test_the_tallest_and_the_steepest_section_are_stored_where_they_are():
    scene = Scene(height=(6, 9, 9, 6, 6), batter=(62, 62, 62, 74, 74), length=40)
    _, after = measured(scene, grid_of(*scene.dem()))
    sections = after.table(SECTIONS)
    tallest, steepest = sections.rows()
    assert (tallest["section_id"], steepest["section_id"]) == ("Hmax", "Smax")
    assert (tallest["height_m"], steepest["height_m"]) == pytest.approx((9, 6), abs=0.2)
    assert (tallest["batter_deg"], steepest["batter_deg"]) == pytest.approx((62, 74), abs=1.5)
    assert 9 < tallest["station_m"] < 21 < 28 < steepest["station_m"]
    assert sections.geometry[0].distance(scene.line().interpolate(tallest["station_m"])) < 0.01


def test_the_side_follows_the_direction_of_the_line():
    scene = Scene(bearing=200, length=6)
    for line, side in ((scene.line(), "right"), (scene.line().reverse(), "left")):
        _, after = measured(scene, grid_of(*scene.dem()), line)
        assert after.walls.column("face_side") == [side]


def test_a_wall_that_ends_at_water_is_named():
    scene = Scene(length=6)
    assert "terrain.foot_unseen" in codes(assert_true_to(scene, cloud_of(scene.points(front=0))))
    on_land = codes(assert_true_to(scene, cloud_of(scene.points())))
    assert on_land == {"terrain.water"}


def test_an_upper_tier_behind_a_narrow_berm_is_named():
    scene = Scene(height=5, batter=75, length=6)
    values, transform = scene.dem()
    north = transform[1, 2] + transform[1, 1] * np.arange(len(values))[:, None]
    behind = north - ORIGIN[1] - scene.face(0, 5)
    tiers = values + np.clip((behind - 1.4) * 6, 0, 3)
    assert "terrain.goes_on" in codes(assert_true_to(scene, grid_of(tiers, transform)))
    bank = Scene(back_slope=32, length=6)
    assert "terrain.goes_on" not in codes(assert_true_to(bank, grid_of(*bank.dem())))


def test_stray_points_and_a_tree_over_the_wall_change_nothing():
    scene, random = Scene(length=6), np.random.default_rng(0)
    points = scene.points()
    strays = random.uniform(points.min(axis=0) - 3, points.max(axis=0) + 3, (150, 3))
    crown = random.normal((*scene.to_map(3, 4), FOOT_LEVEL + 13), 1.5, (8000, 3))
    assert_true_to(scene, cloud_of(np.vstack([points, strays, crown])))


def test_points_classed_as_vegetation_are_left_out():
    scene, ivy = Scene(length=6), Scene(height=11, batter=80, length=6)
    stones, leaves = scene.points(), ivy.points(front=0, top=0) + np.array([0, 2.5, 0])
    classes = np.repeat(np.array([2, 4], np.uint8), [len(stones), len(leaves)])
    assert_true_to(scene, cloud_of(np.vstack([stones, leaves]), classes))


def test_a_cloud_that_outgrows_its_memory_is_thinned_and_still_measured():
    scene = Scene(length=6)
    assert_true_to(scene, cloud_of(scene.points(density=2000), budget=15_000))


def test_a_wall_that_crosses_two_tiles_is_measured_whole():
    scene = Scene(length=6)
    points = scene.points()
    tiles = [cloud_of(points[(points[:, 2] > FOOT_LEVEL + 4) == is_up]) for is_up in (True, False)]
    (section,) = measure(castle([{"wall_id": "A"}], [scene.line()]), tiles).sections
    assert section["height_m"] == pytest.approx(8, abs=0.2)


@pytest.mark.parametrize(("height", "cell"), [(3, 0.5), (8, 1), (8, 5)])
def test_a_grid_too_coarse_for_the_wall_is_refused(height, cell):
    scene = Scene(height=height)
    with pytest.raises(IshigakiError, match=f"grid of {cell} m.* too coarse"):
        measured(scene, grid_of(*scene.dem(cell=cell)))


def test_a_cloud_with_a_hole_across_the_face_is_refused_rather_than_halved():
    scene = Scene(height=10, batter=55, length=6)
    points = scene.points()
    with pytest.raises(IshigakiError, match="hole"):
        measured(scene, cloud_of(points[np.abs(points[:, 2] - FOOT_LEVEL - 5) > 2]))


def test_level_ground_gives_no_wall():
    scene = Scene(height=0.01)
    with pytest.raises(IshigakiError, match="Nothing steeper"):
        measured(scene, grid_of(*scene.dem()))
