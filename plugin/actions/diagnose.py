"""The main button."""

from ...engine.messages import Message
from ..action import Action
from ..session import Session


def _diagnose(session: Session) -> None:
    if walls := session.saved_walls():
        session.run("diagnose", {"WALLS": walls})


ACTIONS = (Action("diagnose", Message("plugin.diagnose.action"), 310, _diagnose, "diagnose", True),)
