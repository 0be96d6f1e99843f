"""The soils of the guideline's tables, for ground that has not been tested."""

from dataclasses import dataclass

from ..messages import Words


@dataclass(frozen=True)
class SoilPreset:
    """One row of a table.

    Attributes:
        cohesion_limit_kpa: the tables give no cohesion, only the most that may be assumed.
    """

    label: Words
    unit_weight_kn_m3: float
    friction_deg: float
    cohesion_limit_kpa: float


_ROWS = (
    # Chapter 1, tables 4-5 and 4-6: backfill behind walls of up to 8 m.
    ("backfill_gravel", "裏込め土 礫質土", "Backfill: gravelly soil", 20, 35, 0),
    ("backfill_sand", "裏込め土 砂質土", "Backfill: sandy soil", 19, 30, 0),
    ("backfill_clay", "裏込め土 粘性土", "Backfill: cohesive soil", 18, 25, 0),
    # Chapter 4, table 1-17: compacted fill, then natural ground.
    ("fill_gravel", "盛土 礫・礫まじり砂", "Fill: gravel, gravelly sand", 20, 40, 0),
    ("fill_sand_graded", "盛土 砂（粒径幅の広いもの）", "Fill: well-graded sand", 20, 35, 0),
    ("fill_sand_uniform", "盛土 砂（分級されたもの）", "Fill: uniform sand", 19, 30, 0),
    ("fill_sandy_soil", "盛土 砂質土", "Fill: sandy soil", 19, 25, 30),
    ("fill_cohesive_soil", "盛土 粘性土", "Fill: cohesive soil", 18, 15, 50),
    ("fill_loam", "盛土 関東ローム", "Fill: Kanto loam", 14, 20, 10),
    ("gravel_dense", "礫（密実なもの）", "Dense gravel", 20, 40, 0),
    ("gravel_loose", "礫（密実でないもの）", "Loose gravel", 18, 35, 0),
    ("gravelly_sand_dense", "礫まじり砂（密実なもの）", "Dense gravelly sand", 21, 40, 0),
    ("gravelly_sand_loose", "礫まじり砂（密実でないもの）", "Loose gravelly sand", 19, 35, 0),
    ("sand_dense", "砂（密実なもの）", "Dense sand", 20, 35, 0),
    ("sand_loose", "砂（密実でないもの）", "Loose sand", 18, 30, 0),
    ("sandy_soil_dense", "砂質土（密実なもの）", "Dense sandy soil", 19, 30, 30),
    ("sandy_soil_loose", "砂質土（密実でないもの）", "Loose sandy soil", 17, 25, 0),
    ("cohesive_soil_stiff", "粘性土（固いもの）", "Stiff cohesive soil", 18, 25, 50),
    ("cohesive_soil_medium", "粘性土（やや軟らかいもの）", "Medium cohesive soil", 17, 20, 30),
    ("cohesive_soil_soft", "粘性土（軟らかいもの）", "Soft cohesive soil", 16, 15, 15),
    ("clay_stiff", "粘土・シルト（固いもの）", "Stiff clay or silt", 17, 20, 50),
    ("clay_medium", "粘土・シルト（やや軟らかいもの）", "Medium clay or silt", 16, 15, 30),
    ("clay_soft", "粘土・シルト（軟らかいもの）", "Soft clay or silt", 14, 10, 15),
    ("loam", "関東ローム", "Kanto loam", 14, 5, 30),
)

SOIL_PRESETS = {
    name: SoilPreset(Words(ja, en), float(weight), float(friction), float(limit))
    for name, ja, en, weight, friction, limit in _ROWS
}
