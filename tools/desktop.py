"""Starts the real QGIS program in a profile of its own, offline, with the plugin switched on."""

import os
import shutil
import sys
from pathlib import Path

from .environment import ROOT

_SETTINGS = """\
[PythonPlugins]
ishigaki=true
processing=true

[fonts]
downloadMissingFonts=false

[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true

[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true

[qgis]
checkVersion=false
allowVersionCheck=false

[plugin-manager]
automatically-check-for-updates=false
"""


def new_profile(folder: Path) -> Path:
    """Make a profile under `folder`, and return the folder that its plugins are installed in."""
    profile = folder / "profiles" / "default"
    (profile / "QGIS").mkdir(parents=True, exist_ok=True)
    (profile / "QGIS" / "QGIS3.ini").write_text(_SETTINGS, "utf-8")
    plugins = profile / "python" / "plugins"
    plugins.mkdir(parents=True, exist_ok=True)
    return plugins


def variables(*, checkout: bool = True) -> dict[str, str]:
    """The environment in which QGIS finds the checkout as a plugin, or else cannot see it."""
    link = str(ROOT / ".qgis" / "link")
    paths = [path for path in os.environ["PYTHONPATH"].split(os.pathsep) if path != link]
    hidden = ("QT_QPA_PLATFORM", "QGIS_CUSTOM_CONFIG_PATH", "QGIS_PLUGINPATH")
    found = {name: value for name, value in os.environ.items() if name not in hidden}
    found["PYTHONPATH"] = os.pathsep.join(paths)
    return found | ({"QGIS_PLUGINPATH": link} if checkout else {})


def command(profiles: Path, language: str, *arguments: str | Path) -> list[str]:
    program = shutil.which("qgis") or "qgis"
    options = ["--nologo", "--noversioncheck", "--lang", language, "--profiles-path", profiles]
    return [program, *map(str, [*options, *arguments])]


def has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
