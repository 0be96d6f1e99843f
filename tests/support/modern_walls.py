"""The L-wall of table 1 of 「南海地震に備えた擁壁の設計法」, and fictional walls of other kinds."""

_FILL = {"backfill_unit_weight_kn_m3": 19.0, "backfill_friction_deg": 30.0, "base_friction": 0.6}

L_WALL = {
    "structure": "l_wall",
    "height_m": 1.5,
    "batter_deg": 90.0,
    "top_width_m": 0.12,
    "base_width_m": 1.1,
    "rebar_area_mm2_m": 475.5,
    "rebar_depth_m": 0.09,
    "ground_type": "I",
    "regional_factor": 0.85,
    "backfill_peak_friction_deg": 50.0,
    **_FILL,
}
GRAVITY = {
    "structure": "gravity",
    "height_m": 2.5,
    "embedment_m": 0.5,
    "batter_deg": 63.43494882,
    "top_width_m": 0.5,
    "base_width_m": 2.0,
    "foundation_friction_deg": 35.0,
    **_FILL,
}
KENCHI = {
    "height_m": 3.0,
    "batter_deg": 73.3,
    "stone_height_m": 0.42,
    "stone_depth_m": 0.45,
    "rubble_width_m": 0.5,
    "masonry": "uchikomi",
}
