"""Which keys of the settings the workbench offers, and in what words."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, get_args

from anchorbim.codes.eurocode import annexes
from anchorbim.records.case import DesignSituation
from anchorbim.records.strength import EN_206
from anchorbim.records.wording import mode_words
from anchorbim.reports.names import sentence_case
from anchorbim.resolve.settings import FROM_THE_MODEL
from anchorbim.support.patterns import regex
from anchorbim.workflows.workbench.fields import Choices, Field


def _named(names: Iterable[str]) -> Choices:
    return tuple((name, name) for name in names)


def _either(key: str, label: str, yes: str, no: str) -> Field:
    return Field(key, label, "choice", choices=((True, yes), (False, no)))


def _choice(key: str, label: str, choices: dict[str, str]) -> Field:
    return Field(key, label, "choice", choices=tuple(choices.items()))


def _length(key: str, label: str) -> Field:
    return Field(key, label, "number", "mm")


def _bars(direction: str) -> tuple[Field, ...]:
    return (
        Field(f"{direction}.legs", f"Legs in {direction}", "count"),
        _length(f"{direction}.diameter", "Diameter"),
        _length(f"{direction}.distance", "From an anchor"),
        _length(f"{direction}.l1", "In the breakout"),
        _choice(f"{direction}.end", "End", {"straight": "Straight", "hook": "Hook or loop"}),
        Field(f"{direction}.f_yk", "Yield strength", "number", "MPa"),
    )


class Group(NamedTuple):
    """A key whose value is a table. `presets` are other values of it."""

    key: str
    label: str
    fields: tuple[Field, ...]
    hint: str = ""
    presets: Choices = ()


_STRENGTHS = (*(each.name for each in EN_206 if 20 <= each.f_ck <= 60), *(f"{n}000 psi" for n in (3, 4, 5, 6, 8)))
_CONDITION = "concrete.supplementary_reinforcement"
_RESTS = {"flexible": "Flexible", "rigid": "Rigid"}
_TRANSFERS = {"anchors": "Anchors", "en1993-1-8": "Friction and anchors", "key": "Shear key"}
_SEISMIC_OPTIONS = {"capacity": "Capacity design", "elastic": "Elastic", "ductile": "Ductile anchor", "minor": "Minor"}

DEPTH = _length("h_ef", "Depth")
METHOD = Field("method", "Method", "choice")
EXCLUDE = Field("exclude", "Reason to leave it out", hint="The report lists it with this reason.")
ANCHORS = Group(
    "anchors",
    "Anchors that the model lacks",
    (
        Field("count_x", "Number in x", "count"),
        Field("count_y", "Number in y", "count"),
        _length("spacing_x", "Spacing in x"),
        _length("spacing_y", "Spacing in y"),
        Field("points", "Or points", hint="x, y; x, y"),
    ),
    "In plate axes. A pattern is centred on the plate.",
    (("holes", "In the plate's holes"),),
)
HOST = Group(
    "host",
    "Concrete that the model lacks",
    (
        _length("thickness", "Thickness"),
        _length("edge_distance", "To every edge"),
        *(_length(f"edges.{axis}_{end}", f"Or edge at {axis} {end}") for axis in "xy" for end in ("min", "max")),
        _length("stand_off", "Gap under the plate"),
    ),
    "Give the distance from the outermost anchors, or the coordinates of the edges in plate axes.",
)
BARS = Group(
    "reinforcement",
    "Supplementary bars",
    (
        *_bars("tension"),
        *_bars("shear"),
        _length("shear.e_s", "From the shear's line"),
        _length("shear.d", "Effective depth"),
        _choice("shear.kind", "Kind", {"surface": "Surface bars", "stirrup": "Stirrup", "loop": "Loop"}),
    ),
    "Stating bars states that they are anchored outside the breakout. Fill in tension, shear or both.",
    ((FROM_THE_MODEL, "Count the model's bars"), ({}, "No bars")),
)
SEISMIC = Group(
    "seismic",
    "Earthquake",
    (
        Field("category", "Seismic category", "choice", choices=_named(("C1", "C2"))),
        _choice("option", "Seismic design", _SEISMIC_OPTIONS),
        _length("stretch_length", "Stretch length"),
        _length("displacement_tension", "Most slip in tension"),
        _length("displacement_shear", "Most slip in shear"),
    ),
    "For the loads whose situation is seismic.",
)
FIRE = Group(
    "fire",
    "Fire",
    (Field("minutes", "Minutes of fire", "count"), Field("sides", "Sides in the fire", "count")),
    "For the loads whose situation is fire.",
)

# Each field comes with its place in a case.
SECTIONS: dict[str, tuple[tuple[Field | Group, str], ...]] = {
    "Anchors": ((ANCHORS, ""), (DEPTH, "product.h_ef")),
    "Concrete": (
        (HOST, ""),
        (Field("concrete", "Strength", choices=_named(_STRENGTHS)), "concrete.strength"),
        (_either("cracked", "Cracking", "Cracked", "Uncracked"), "concrete.cracked"),
        (_choice("joints", "Joints", {"edge": "Are edges", "monolithic": "Cast as one"}), "joints"),
    ),
    "Plate": (
        (_length("plate_thickness", "Thickness"), "plate.thickness"),
        (Field("plate_steel", "Steel", choices=_named(("S235", "S275", "S355", "A36", "A572 Gr 50"))), "plate.steel"),
        (_choice("plate_model", "Analysed as", _RESTS), "plate.model"),
        (Field("anchor_stiffness", "Anchor spring", "number", "kN/mm"), "plate.anchor_stiffness"),
        (_choice("shear_transfer", "Shear goes to", _TRANSFERS), "shear_transfer"),
        (_either("grouted", "Gap", "Grouted", "Open"), "plate.grouted"),
        (_either("hole_clearance", "Holes", "Clearance", "Filled or welded"), "plate.hole_clearance"),
        (_either("restrained", "Rotation", "Restrained", "Free"), "plate.restrained"),
    ),
    "Reinforcement": (
        (_either("dense_reinforcement", "Bar spacing", "Dense", "Wide"), "concrete.dense_reinforcement"),
        (_either("splitting_reinforcement", "Against splitting", "Bars", "None"), "concrete.splitting_reinforcement"),
        (
            _choice(
                "edge_reinforcement", "At the edge", {"none": "None", "bar": "Bar", "stirrups": "Bar and stirrups"}
            ),
            "concrete.edge_reinforcement",
        ),
        (_either("supplementary_reinforcement", "Condition (ACI)", "A, with bars", "B, without"), _CONDITION),
        (BARS, ""),
    ),
    "Design": ((METHOD, "method"), (SEISMIC, ""), (FIRE, "")),
    "Exclusion": ((EXCLUDE, ""),),
}
BY_KEY = {field.key: field for fields in SECTIONS.values() for field, _ in fields}

LOAD = (
    Field("name", "Name"),
    *(Field(name.lower(), name, "number", "kN") for name in ("N", "Vx", "Vy")),
    *(Field(name.lower(), name, "number", "kN·m") for name in ("Mx", "My", "Mz")),
    Field("situation", "Situation", "choice", choices=_named(get_args(DesignSituation))),
    Field("sustained", "Sustained share", "number", hint="1"),
)

# The first are those that most tables need.
LOAD_OPTIONS = (
    _choice("sign", "FX to MZ are", {"reaction": "Reactions of the support", "action": "Actions on the support"}),
    Field("up", "Upward axis", "choice", choices=_named(("z", "-z", "y", "-y"))),
    Field("combinations", "Combinations", "names", hint="All; or ULS*; LC 7"),
    Field("force_unit", "Unit of forces", choices=_named(("kN", "N", "kip", "lb")), hint="As headed"),
    Field("moment_unit", "Unit of moments", choices=_named(("kNm", "Nm", "kip-ft", "kip-in")), hint="As headed"),
    Field("length_unit", "Unit of points", choices=_named(("mm", "m", "in", "ft")), hint="As headed"),
    Field("situations.seismic", "Seismic combinations", "names", hint="EQ*"),
    Field("situations.fire", "Fire combinations", "names", hint="FI*"),
    Field("columns", "Columns", "pairs", hint="N = Axial; plate = Pos"),
    Field("nodes", "Plates of nodes", "pairs", hint="12 = C1; 13 = C2"),
    Field("ignore_nodes", "Nodes to leave out", "names"),
    Field("ignore_columns", "Columns to leave out", "names"),
    Field("ignore_remarks", "Remarks to pass over", "names"),
    Field("reverse_signs", "Reversed signs", "names", hint="N"),
    Field("both_signs", "Acting both ways", "names", hint="Vx; My"),
    Field("sheets", "Sheets", "names", hint="All"),
    _choice("decimal", "Decimal mark", {".": "Point", ",": "Comma"}),
    Field("offset", "Origin of the analysis", hint="X; Y; Z"),
    Field("rotation", "Turned by [°]", "number"),
    _length("tolerance", "Node beside a plate"),
    _length("reach", "Node above a plate"),
)

TITLE_BLOCK = tuple(
    Field(key, key.replace("_", " ").capitalize())
    for key in ("company", "project_number", "revision", "date", "designed_by", "checked_by", "approved_by")
)
REPORT = (
    _choice("units", "Units", {"si": "mm, kN, MPa", "us": "in, kip, psi"}),
    _choice("detail", "The PDF shows", {"types": "The worst member of each type", "full": "Every fastening"}),
)


_LABELS = {field.key: field.label for field in LOAD_OPTIONS} | {"situations": "Seismic combinations"}
_OPTION = regex(rf"(?:--|`)({'|'.join(key.replace('_', '[_-]') for key in _LABELS)})\b`?")


def in_words_of_the_page(message: str) -> str:
    """A message about load tables, with the labels of fields in place of options and keys."""
    if not _OPTION.search(message):
        return message
    for sign, words in LOAD_OPTIONS[0].choices:
        message = re.sub(rf"(?:give )?--sign {sign}", f"choose “{words}”", message)
    return _OPTION.sub(lambda key: f"“{_LABELS[key[1].replace('-', '_')]}”", message).replace(" under [loads]", "")


_OF_A_RULE = {field.key: field for each in (SEISMIC, FIRE) for field in each.fields} | BY_KEY
_STATEMENT = regex(r'`(\w+)(?: = "?([\w.-]+)"?)?`')


def with_labels_of_fields(message: str) -> str:
    """A finding, with the words on the screen in place of the keys and values of a rule, and of a failure mode."""

    def labelled(match: re.Match[str]) -> str:
        key, value = match.groups()
        if (field := _OF_A_RULE.get(key)) is None:
            return match[0]
        choices = {str(each).lower(): words for each, words in getattr(field, "choices", ())}
        return f"“{field.label}: {choices.get(value.lower(), value)}”" if value else f"“{field.label}”"

    message = re.sub(r"^`(\w+)`(?= is not verified)", lambda mode: sentence_case(mode_words(mode[1])), message)
    return _STATEMENT.sub(labelled, message)


def method_field(names: Iterable[str]) -> Field:
    return replace(METHOD, choices=_named(names))


def project_defaults(methods: Iterable[str]) -> tuple[Field, ...]:
    """Of the table [defaults]."""
    annex = Field("factors.annex", "National annex", "choice", choices=_named(annexes()))
    special = (replace(each, key=f"{group.key}.{each.key}") for group in (SEISMIC, FIRE) for each in group.fields[:2])
    return method_field(methods), annex, *special
