"""Variants that keep their work between restraints are screened as fresh ones are."""

from dataclasses import replace

import numpy as np

from ishigaki.engine.diagnosis.registry import screen
from ishigaki.engine.model.criteria import GUIDELINE
from ishigaki.engine.model.section import Tier
from ishigaki.engine.model.variants import IMPOSSIBLE, Variants
from support.additions import anchors, buttress, case_row, net
from support.plain_thrust_line import random_inputs

SITES = (
    {},
    {"moat_depth_m": 1.0},
    {"rock_distance_m": 1.0, "rock_slope_deg": 60.0},
    {"rock_distance_m": 0.0, "rock_slope_deg": 90.0},
    {"embedment_m": 1.0, "foundation_friction_deg": 35.0},
)
ADDITIONS = ((), (), (buttress(1.5, 1.0, 30),), (anchors(1.5, 20),), (net(0.5, 1.8, 5),), (), ())


def test_every_restraint_gives_the_verdicts_of_sections_that_have_it_typed():
    sections = []
    for number, inputs in enumerate(random_inputs(60, seed=4, tallest=9)):
        soil = "fill" if number % 4 == 0 else None
        section = case_row(inputs | SITES[number % 5], *ADDITIONS[number % 7], soil=soil).section
        sections.append(replace(section, upper=Tier(sections[0], 6.0)) if number % 3 else section)
    variants = replace(Variants.of(sections, GUIDELINE), kept={})
    seen = []
    for most in (40, 0, 5, 2000):
        forces = np.random.default_rng(most).uniform(0, most, len(sections)).round(1)
        pairs = zip(sections, forces.tolist(), strict=True)
        typed = [section.with_inputs(face_restraint_kn_m=force) for section, force in pairs]
        seen.append(screen(Variants.of(typed, GUIDELINE), GUIDELINE).tolist())
        assert screen(variants.restrained(forces), GUIDELINE).tolist() == seen[-1]
    assert set(np.ravel(seen)) == {IMPOSSIBLE, 0, 1, 2}
    assert len(set(map(tuple, seen))) == len(seen), "each restraint changes some verdict"
