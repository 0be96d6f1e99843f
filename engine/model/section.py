"""A section whose inputs have been gathered and validated."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..inventory.field import Field
from ..inventory.inputs.masonry import BATTER, HEIGHT, STONE_DEPTH, STONE_HEIGHT
from ..inventory.inputs.retaining_wall import TOP_WIDTH
from ..inventory.inventory import Inventory
from ..inventory.schema import INPUTS
from ..inventory.values import read_value
from ..messages import IshigakiError, Message

# The `id_key` of the wall's id and of the section's; the second is empty for a wall's own section.
SectionKey = tuple[str, str]

DEFAULTS = {name: declared.default for name, declared in INPUTS.items()}
DRY_STONE = "dry_stone"
# The inputs that a child table gives in place of typed ones.
FROM_TABLE = {
    "profiles": ("height_m", "batter_deg", "crest_batter_deg", "curve_start_m"),
    "courses": ("stone_height_m", "stone_depth_m"),
}


def required_inputs(given: Mapping[str, Any]) -> tuple[Field, ...]:
    """Those without which a section of this structure has no verdict."""
    if given.get("structure", DRY_STONE) == DRY_STONE:
        return HEIGHT, BATTER, STONE_HEIGHT, STONE_DEPTH
    return HEIGHT, BATTER, TOP_WIDTH


@dataclass(frozen=True, slots=True)
class Section:
    """What every method reads. `section["height_m"]` is the input, or else its default.

    Attributes:
        given: the inputs that have a value, from child tables, the section or its wall.
        attached: what each `Source` made of the section's child rows, by the source's name.
            `courses` holds (height, depth) pairs from the top down. `profiles` holds an object
            whose `face` is the smoothed face: an (n, 2) array from the toe (0, 0) to the crest.
        upper, lower: the tiers above and below, if there are any.
        other_uppers: further walls above it along its length, and those that only may be.
    """

    wall_id: str
    section_id: str
    given: Mapping[str, Any]
    attached: Mapping[str, Any] = field(default_factory=dict)
    upper: "Tier | None" = None
    lower: "Tier | None" = None
    other_uppers: "tuple[Tier, ...]" = ()

    def __getitem__(self, name: str) -> Any:
        return self.given.get(name, DEFAULTS[name])

    @property
    def uppers(self) -> "list[Tier]":
        """Every tier directly above it: `upper` first, if there is one."""
        return [tier for tier in (self.upper, *self.other_uppers) if tier]

    def as_tier_below(self, terrace_width_m: float) -> "Tier":
        """This section as a wall above sees it, with no tiers of its own."""
        return Tier(replace(self, upper=None, other_uppers=(), lower=None), terrace_width_m)

    def under(self, tier: "Tier") -> "Section":
        """The same section with one of its `other_uppers` as the tier above."""
        others = [other for other in self.uppers if other is not tier]
        return replace(self, upper=tier, other_uppers=tuple(others))

    def with_inputs(self, **inputs: Any) -> "Section":
        """The same section with other inputs, each read as a typed cell is; `None` empties one.

        A new stone size scales its courses. A new height or batter stretches or leans its surveyed
        face, bulges and all. A terrace that was measured on the map follows the crest.

        Raises:
            IshigakiError: if a value could not have been typed, or a required one is gone.
        """
        read = {name: read_value(INPUTS[name], cell).value for name, cell in inputs.items()}
        given = {name: v for name, v in {**self.given, **read}.items() if v is not None}
        for required in required_inputs(given):
            if required.name not in given:
                raise IshigakiError("value.missing", field=required.mention)
        changed = {name for name in read if given.get(name) != self.given.get(name)}
        attached = dict(self.attached)
        if "profiles" in attached and changed & set(FROM_TABLE["profiles"]):
            attached["profiles"] = attached["profiles"].reshaped(self.given, given)
            given = {n: v for n, v in (given | attached["profiles"].shape).items() if v is not None}
        if "courses" in attached and changed & set(FROM_TABLE["courses"]):
            taller, deeper = (given[name] / self[name] for name in FROM_TABLE["courses"])
            attached["courses"] = tuple((h * taller, d * deeper) for h, d in attached["courses"])
        section = replace(self, given=given, attached=attached)
        return _with_terraces(section, self) if self.upper or self.other_uppers else section


@dataclass(frozen=True, slots=True)
class Tier:
    """A wall above or below a section.

    Attributes:
        section: its tallest, with the tiers beyond it on the same side.
        terrace_width_m: from the lower wall's crest edge to the upper wall's toe.
        is_certain: it is surveyed, and known to be a tier. Otherwise it is only tried. A certain
            tier is also tried once more, if a wall may stand on it.
    """

    section: Section
    terrace_width_m: float
    is_certain: bool = True

    @property
    def stack(self) -> "tuple[Tier, ...]":
        """A tier above, and then those that stand on it."""
        return (self, *self.section.upper.stack) if self.section.upper else (self,)


def setback_m(section: Section) -> float:
    """From the toe to the crest's edge, level; NaN without a height and a batter."""
    if surveyed := section.attached.get("profiles"):
        return float(surveyed.face[-1, 0])
    given = section.given
    height = given.get("height_m", math.nan)
    foot = math.tan(math.radians(90 - given.get("batter_deg", math.nan)))
    if "crest_batter_deg" not in given or section["structure"] != DRY_STONE:
        return height * foot
    crest = math.tan(math.radians(90 - given["crest_batter_deg"]))
    return height * foot + (height - given.get("curve_start_m", height / 3)) * (crest - foot) / 2


def _with_terraces(section: Section, before: Section) -> Section:
    """The tiers above keep their places, unless the width to the nearest is typed."""
    tiers = section.uppers
    narrower = setback_m(section) - setback_m(before)
    if (typed := section["terrace_width_m"]) is not None:
        narrower = min(tier.terrace_width_m for tier in tiers) - typed
    moved = [
        replace(t, terrace_width_m=max(round(t.terrace_width_m - narrower, 2), 0.0)) for t in tiers
    ]
    upper = moved.pop(0) if section.upper else None
    return replace(section, upper=upper, other_uppers=tuple(moved))


@dataclass(frozen=True)
class Attachment:
    """What a child table gives one section.

    Attributes:
        data: becomes `section.attached[source.name]`.
        rows: the stored values that it was made from, as plain JSON in a fixed order. They enter
            the input hash, so they are never computed figures, whose last digits vary by machine.
        inputs: values that take the place of typed ones; `None` empties one.
    """

    data: Any
    rows: Any
    inputs: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()


# Takes a section's key and its typed inputs. Raises `IshigakiError` if its rows are bad.
Attach = Callable[[SectionKey, Mapping[str, Any]], Attachment | None]


@dataclass(frozen=True)
class Source:
    """A child table that feeds sections.

    Attributes:
        name: the table's name.
        open: reads the table once, and returns the keys that have rows and the way to attach them.
            If the file has the table, `attach` is asked about every section, with rows or without.
    """

    name: str
    open: Callable[[Inventory], tuple[set[SectionKey], Attach]]
