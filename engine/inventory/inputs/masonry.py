"""The shape of a section, and its stones."""

from ...messages import Words
from ..field import Choice, Field, Group

HEIGHT = Field(
    "height_m",
    "real",
    Words("高さ", "Height"),
    "m",
    0.3,
    60,
    spellings=("石垣高", "最大高", "直高", "全高", "壁高", "wall height"),
    safe_end="high",
    help=Words(
        "前面の地盤（堀では堀底）から天端まで。",
        "From the ground in front, or the moat's bed, to the crest.",
    ),
)
BATTER = Field(
    "batter_deg",
    "real",
    Words("勾配", "Batter"),
    "°",
    30,
    90,
    spellings=(
        "法勾配",
        "石垣勾配",
        "矩勾配",
        "傾斜角",
        "角度",
        "下部勾配",
        "勾配角",
        "法面勾配",
        "矩",
        "slope",
        "angle",
    ),
    safe_end="high",
    help=Words(
        "裾での石垣面の、水平からの角度。", "The face's angle from the horizontal, at the foot."
    ),
)
CREST_BATTER = Field(
    "crest_batter_deg",
    "real",
    Words("天端の勾配", "Batter at the crest"),
    "°",
    30,
    90,
    spellings=("天端勾配", "上部勾配"),
    safe_end="high",
    help=Words(
        "反りのある石垣で記入します。空欄は直線。", "For a curved face. Empty means straight."
    ),
)
CURVE_START = Field(
    "curve_start_m",
    "real",
    Words("反り始めの高さ", "Start of the curve"),
    "m",
    0,
    60,
    spellings=("反り始め", "反り開始高", "反り開始高さ"),
    safe_end="low",
    help=Words("空欄は高さの 3 分の 1。", "Empty means a third of the height."),
)
STONE_HEIGHT = Field(
    "stone_height_m",
    "real",
    Words("築石の高さ", "Stone height"),
    "m",
    0.05,
    6,
    spellings=("石高", "石材高", "見付高", "平均石高", "築石平均高", "築石縦"),
    safe_end="low",
    help=Words("石垣面に沿って測った平均。", "The mean, measured along the face."),
)
STONE_DEPTH = Field(
    "stone_depth_m",
    "real",
    Words("控え長", "Stone depth"),
    "m",
    0.1,
    6,
    spellings=(
        "控え",
        "築石控え長",
        "築石控え",
        "石材控え長",
        "平均控え長",
        "奥行き",
        "築石奥行き",
    ),
    safe_end="low",
    help=Words("築石の奥行きの平均。", "The mean length of a stone, from the face into the wall."),
)
MASONRY = Field(
    "masonry",
    "text",
    Words("石積みの種類", "Masonry"),
    choices=(
        Choice(
            "nozura",
            Words("野面積", "Nozura (rough)"),
            ("野面", "野面石", "のづら", "のずら", "自然石", "nozurazumi", "rough"),
        ),
        Choice(
            "uchikomi",
            Words("打込みはぎ", "Uchikomi (split)"),
            ("打込", "打込接", "うちこみ", "割石", "粗割石", "粗加工石", "uchikomihagi", "split"),
        ),
        Choice(
            "kirikomi",
            Words("切込みはぎ", "Kirikomi (dressed)"),
            ("切込", "切込接", "きりこみ", "切石", "精加工石", "kirikomihagi", "dressed"),
        ),
    ),
    spellings=("積み方", "石積み", "石積み工法", "加工", "石材加工", "加工度", "工法", "積み技法"),
)
BEDDING = Field(
    "bedding",
    "text",
    Words("築石の据え方", "Bedding"),
    default="normal",
    choices=(
        Choice("normal", Words("石垣面に直角", "Normal to the face"), ("直角", "法面直角")),
        Choice("level", Words("水平", "Level")),
    ),
    spellings=("据え方",),
)
STONE_UNIT_WEIGHT = Field(
    "stone_unit_weight_kn_m3",
    "real",
    Words("築石の単位体積重量", "Unit weight of stone"),
    "kN/m³",
    10,
    35,
    default=26.5,
    safe_end="low",
)
BED_FRICTION = Field(
    "bed_friction_deg",
    "real",
    Words("底面摩擦角", "Bed friction angle"),
    "°",
    10,
    60,
    spellings=("φB",),
    safe_end="low",
    help=Words(
        "築石どうしの摩擦角。空欄は 45°。切込みはぎと種類不明の石垣は 35°。",
        "Stone on stone. Empty means 45°, or 35° for kirikomi and unknown masonry.",
    ),
)
ESTIMATED_INPUTS = Field(
    "estimated_inputs",
    "text",
    Words("推定による項目", "Estimated inputs"),
    help=Words(
        "実測でなく推定した項目名をカンマ区切りで。すべて実測なら none。"
        "空欄は控え長（築石の表がある断面を除く）。",
        "The inputs that were estimated, not measured, separated by commas; or none. "
        "Empty means the stone depth, unless the section has courses.",
    ),
)

GROUPS = (
    Group(Words("形状", "Shape"), 10, (HEIGHT, BATTER, CREST_BATTER, CURVE_START)),
    Group(
        Words("築石", "Stones"),
        20,
        (
            STONE_HEIGHT,
            STONE_DEPTH,
            MASONRY,
            BEDDING,
            STONE_UNIT_WEIGHT,
            BED_FRICTION,
            ESTIMATED_INPUTS,
        ),
    ),
)
