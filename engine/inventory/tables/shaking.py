"""What the latest record did to each wall and section. `checks` keeps every record's rows."""

from ...messages import Words
from ..field import Choice, Group
from .results import result

SHAKE_OUTCOME = result(
    "shake_outcome",
    "text",
    Words("地震波に対する結果", "Outcome of the record"),
    choices=(
        Choice("within", Words("許容回転角以内", "Within the tolerable rotation")),
        Choice(
            "uncertain",
            Words("ピーク強度を見込めば許容回転角以内", "Within it only at the peak strength"),
        ),
        Choice("exceeded", Words("許容回転角を超える", "Past the tolerable rotation")),
        Choice("collapse", Words("倒壊", "Collapse")),
    ),
)

RESULTS = (
    Group(
        Words("地震波による変位", "Displacement under a record"),
        40,
        (
            result("shake_record", "text", Words("入力した地震波", "Record")),
            SHAKE_OUTCOME,
            result(
                "shake_displacement_m",
                "real",
                Words("残留変位", "Displacement"),
                "m",
                help=Words(
                    "回転による天端の変位と滑動量のうち最大のもの。倒壊するときは空欄。",
                    "The greatest of the crest's movement by rocking and the sliding. "
                    "Empty for a collapse.",
                ),
            ),
            result("shake_rotation_deg", "real", Words("残留回転角", "Rotation"), "°"),
        ),
        lapses_with="inputs",
    ),
)
