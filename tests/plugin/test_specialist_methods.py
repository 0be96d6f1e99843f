import pytest
from qgis import processing

from support.castles import STONES, stored, write_castle
from support.qgis_layers import load
from support.studied_walls import face, profile_rows, strata_rows

WALLS = [{"wall_id": "A", **STONES, "rubble_width_m": 1.5, "back_analysis": "static"}]
TABLES = {
    "profiles": profile_rows(face(step=0.5), "2004-04-01")
    + profile_rows(face(bulge=(30, 4), step=0.5), "2024-04-01"),
    "soils": [{"soil_id": "盛土", "soil_preset": "fill_sandy_soil", "cohesion_kpa": 25.0}],
    "strata": strata_rows(("盛土", None), ("gravel_dense", [(0.0, -1.0), (10.0, 2.0)])),
}


def test_the_algorithm_makes_the_checks_of_the_command_by_the_marugame_criteria(ishigaki, tmp_path):
    ours, theirs = (write_castle(tmp_path / name, WALLS, **TABLES) for name in ("a.gpkg", "b.gpkg"))
    outputs = processing.run("ishigaki:diagnose", {"WALLS": load(ours, "walls"), "CRITERIA": 1})
    ishigaki("diagnose", theirs, "--criteria", "marugame")
    first, second = (
        {
            (c["check_name"], c["load_case"], c["variant"]): c["value"]
            for c in stored(path, "checks")
        }
        for path in (ours, theirs)
    )
    assert (outputs["ERRORS"], stored(ours, "walls")[0]["criteria"]) == (0, "marugame")
    assert first == second
    assert first["slip", "static", None] == pytest.approx(1, abs=0.004)
    assert first["bulge", None, "earlier_survey"] == pytest.approx(7.5, rel=0.1)
