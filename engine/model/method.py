"""What a method is: sections in, rows of `checks` out.

A method also describes its own working as plain tables and shapes, so that the dock and the
sheets show a new method without knowing it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from ..inventory.field import Field
from ..mechanics.site import Site
from ..messages import Message, Words
from ..progress import Progress
from .criteria import Criteria
from .section import DRY_STONE, Section
from .variants import Variants

STABLE, MONITOR, UNSTABLE = "○", "△", "×"


class Check(NamedTuple):
    """A row of `checks`, less what says whose it is. Values are plain floats, never numpy's."""

    check_name: str
    load_case: str | None
    variant: str | None
    value: float | None
    unit: str | None
    required: float | None
    limit_kind: Literal["min", "max"] | None
    outcome: Literal["pass", "fail", "info"]


@dataclass(slots=True)
class Judgement:
    """The verdict of the method that judges a section's structure, with the figures behind it.

    Attributes:
        unseen: the empty inputs that make a ○ provisional.
        site: the site as the governing calculation took it; `None` where it took it as plain.
    """

    verdict: str
    kh_design: float
    kh_critical: float | None
    failure_mode: str | None = None
    failure_height_m: float | None = None
    unseen: tuple[Field, ...] = ()
    criteria: str | None = None  # Where they are not the run's own.
    site: Site | None = field(default=None, compare=False, repr=False)


@dataclass(slots=True)
class MethodResult:
    """What one method found on one section.

    Attributes:
        verdict_cap: the best verdict that the section may still have.
        errors: the inputs cannot be computed; the section then has no verdict.
        warnings: the result stands, but the user should look at it.
        notes: they explain the result, and leave its status `ok`.
        doubts: they make a ○ provisional, and are said only then.
    """

    checks: Sequence[Check] = ()
    judgement: Judgement | None = None
    verdict_cap: str = STABLE
    errors: Sequence[Message] = ()
    warnings: Sequence[Message] = ()
    notes: Sequence[Message] = ()
    doubts: Sequence[Message] = ()


@dataclass(frozen=True)
class Shape:
    """Something to draw in the section's plane: x into the wall, y up, the toe at (0, 0).

    Attributes:
        role: what it is, which decides how it is drawn. Areas: `stone`, `soil`, `wedge`, `load`.
            Lines: `ground`, `water`, `reference`, `static_line`, `seismic_line`, `joint`,
            `circle`, `dimension`. Points: `survey`.
        label: its entry in the legend, if it has one.
    """

    role: str
    points: Sequence[tuple[float, float]]
    label: Message | Words | None = None


@dataclass(frozen=True)
class Listing:
    """A table of working. A cell is a number, text, a message or `None`.

    Attributes:
        columns: each column's heading, and the decimals to which its numbers are printed.
        is_optional: it is of a load case that does not govern, and is printed only if asked for.
    """

    title: Message | Words
    columns: Sequence[tuple[Message | Words, int]]
    rows: Sequence[Sequence[Any]]
    is_optional: bool = False


@dataclass(frozen=True)
class Working:
    """How a method came to its checks: enough for a checker to redo them.

    Attributes:
        computed: what the listings were made of, for whoever knows the method's own types.
    """

    conventions: Sequence[Message] = ()
    listings: Sequence[Listing] = ()
    shapes: Sequence[Shape] = ()
    computed: Sequence[Any] = ()


@dataclass(frozen=True)
class CheckKind:
    """What a `check_name` means.

    Attributes:
        remark: a word on one row, such as its grade, shown beside the value.
    """

    label: Words
    remark: Callable[[Check], Message | None] | None = None


class Restraint(NamedTuple):
    """A force that a method can be given, and where a remedy of that kind is stored and worded."""

    field: Field
    check_name: str
    result_name: str
    code: str


Run = Callable[[Sequence[Section], Criteria, Progress], Sequence[MethodResult]]
Screen = Callable[[Variants, Criteria], np.ndarray]


@dataclass(frozen=True)
class Method:
    """One way of checking sections.

    Attributes:
        name: the value of `checks.method`.
        order: where it is run and listed; low first.
        checks: every `check_name` that it can write.
        run: one result per section, in order, with bad input as a result's `errors`. It is
            `None` for a method with a command of its own, whose rows a diagnosis leaves alone.
        run_in_trials: `run` less its slow checks that only inform, for results that are not kept.
        run_for_verdict: a quicker `run`, for when nothing but the verdict is wanted.
        judges: it gives the verdict. Each structure has exactly one such method.
        structures: the values of `structure` that it is meant for; `None` for all.
        has_data: whether a section has what it needs. If not, it is shown as not checked.
        needs: what is missing then, for the user to read. With none, its absence is not shown.
        inputs: all that it reads. They are printed, and listed as assumed where defaults are used.
        reads_if: those of `inputs` that it reads only on some sections, and on which.
        tables: the child tables that it reads. What no method reads is named as unused.
        derived: the defaults that depend on other inputs, as it uses them, by field name.
        drawing: the shapes of its `working` alone, if they are quicker to come by once the
            section has been judged.
        judged_working: likewise, the whole of its `working`.
        revision: names the corrections since format 1 that bear on a section, and is empty if none
            does. It enters the input hash, so that results stored before them read as stale.
        reach: how far behind the toe the ground goes when each section fails by this method.
        screen: the `SEVERITY` of the best verdict that it allows each of many variants, with no
            figures or words. A method with none is held as diagnosed when inputs are sampled.
        screen_note: what the user should know of that screening.
        restraint: the input for a force that holds its failure, and the check that gives the need.
        only_informs: it never changes a verdict.
        finds_deformation: a check of its that fails means that the wall has lost its shape.
    """

    name: str
    title: Words
    order: int
    checks: Mapping[str, CheckKind]
    run: Run | None
    run_in_trials: Run | None = None
    run_for_verdict: Run | None = None
    judges: bool = False
    structures: frozenset[str] | None = frozenset({DRY_STONE})
    has_data: Callable[[Section], bool] = lambda section: True
    needs: Message | None = None
    inputs: Sequence[Field] = ()
    reads_if: Mapping[Field, Callable[[Section], object]] = field(default_factory=dict)
    tables: Sequence[str] = ()
    derived: Mapping[str, Callable[[Section], Any]] = field(default_factory=dict)
    working: Callable[[Section, Criteria], Working] | None = None
    drawing: Callable[[Section, Criteria, Judgement], Sequence[Shape]] | None = None
    judged_working: Callable[[Section, Criteria, Judgement], Working] | None = None
    revision: Callable[[Section, Criteria], str] | None = None
    reach: Callable[[Sequence[Section], Sequence[Judgement], Criteria], list[float]] | None = None
    screen: Screen | None = None
    screen_note: Message | None = None
    restraint: Restraint | None = None
    only_informs: bool = False
    finds_deformation: bool = False

    def in_trials(self) -> "Method":
        return replace(self, run=self.run_in_trials) if self.run_in_trials else self

    def shapes(self, section: Section, criteria: Criteria, judged: Judgement) -> Sequence[Shape]:
        if self.drawing:
            return self.drawing(section, criteria, judged)
        return self.working(section, criteria).shapes if self.working else ()

    def is_read(self, field: Field, section: Section) -> bool:
        if field in self.reads_if:
            return field in self.inputs and bool(self.reads_if[field](section))
        return field in self.inputs

    def applies_to(self, section: Section) -> bool:
        return self.suits(section) and self.has_data(section)

    def suits(self, section: Section) -> bool:
        """Whether the method is meant for the section's structure."""
        structure = section.given.get("structure", DRY_STONE)
        return self.structures is None or structure in self.structures
