"""What a module of `actions/` declares."""

from collections.abc import Callable
from dataclasses import dataclass

from ..engine.messages import Message
from .session import Session


@dataclass(frozen=True)
class Action:
    """One entry of the Ishigaki menu.

    Attributes:
        name: its `QAction` is named `ishigaki_<name>`. Users' shortcuts are stored by that.
        order: its place. A separator stands between one hundred and the next.
        run: an `IshigakiError` that it raises is shown in the message bar.
        icon: the name of an SVG file in `icons/`, which the toolbar needs.
        is_main: its button shows its text too.
        submenu: actions with the same title here stand together under it.
    """

    name: str
    text: Message
    order: int
    run: Callable[[Session], object]
    icon: str | None = None
    on_toolbar: bool = False
    submenu: Message | None = None
    is_main: bool = False
