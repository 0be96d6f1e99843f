"""The entries that bring in terrain, borings and photographs."""

from functools import partial

from ...engine.inventory.ids import id_text
from ...engine.messages import Message
from ..action import Action
from ..features import plain
from ..session import Session


def _open(key: str, session: Session) -> None:
    if walls := session.saved_walls():
        session.open_dialog(key, {"WALLS": walls})


def _accept_ground(session: Session) -> None:
    """Walls that are selected on the map are offered as the ones to accept."""
    if walls := session.saved_walls():
        selected = walls.selectedFeatures() if walls.fields().lookupField("wall_id") >= 0 else []
        wall_ids = ", ".join(id_text(plain(feature["wall_id"])) for feature in selected)
        session.open_dialog("accept_ground", {"WALLS": walls, "WALL_IDS": wall_ids})


ACTIONS = (
    Action("measure", Message("terrain.action"), 260, partial(_open, "measure")),
    Action(
        "propose_ground", Message("ground.propose.action"), 270, partial(_open, "propose_ground")
    ),
    Action("accept_ground", Message("ground.accept.action"), 271, _accept_ground),
    Action("photos", Message("photo.action"), 280, partial(_open, "photos")),
)
