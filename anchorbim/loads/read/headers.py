"""What the words of a header row mean."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from anchorbim.errors import InputError
from anchorbim.loads.read.sheet import Cell, column_letters, looks_numeric, text_of
from anchorbim.records import units
from anchorbim.records.base import suggestion
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.naming import folded, matches
from anchorbim.support.patterns import regex

PLATE_FORCES = ("vx", "vy", "n")
PROJECT_FORCES = ("fx", "fy", "fz")
MOMENTS = ("mx", "my", "mz")
COORDINATES = ("x", "y", "z")
FLAGS = ("seismic", "fire", "accidental")
DIMENSIONS: dict[str, units.Dimension] = {
    **dict.fromkeys(PLATE_FORCES + PROJECT_FORCES, "force"),
    **dict.fromkeys(MOMENTS, "moment"),
    **dict.fromkeys(COORDINATES, "length"),
}
LOADS = PLATE_FORCES + PROJECT_FORCES + MOMENTS

# Robot heads one column "Node/Case", in the language of its user.
_NODE_AND_CASE = (
    "nodecase noeudcas nœudcas nócaso nudocaso nodocaso nodocond knotenfall knotenlastfall węzełprzypadek "
    "knoopbelastinggeval nodcaz uzelstav узелнагружение"
)
# Where two columns could play a role other than a load, the earlier spelling wins.
_SPELLINGS = {
    "plate": "plate plateid baseplate globalid guid",
    "node": "uniquename objectname jointobject node nodeno nodenumber nodeid joint jointlabel knoten knotennr support",
    "node_case": f"{_NODE_AND_CASE} nodecasemode noeudcasmode nœudcasmode węzełprzypadekforma",
    "case": "case outputcase combination loadcombination loadcasecombo loadcase combo comb "
    "lastkombination kombination combinaison combinación combinazione kombinacja lcco lc co rc loading lastfall load",
    "case_type": "casetype",
    "step": "step steptype",
    "envelope": "envelope extreme maxmin minmax",
    "step_number": "stepnumber stepnum",
    "sustained": "sustained",
    "situation": "situation designsituation",
    **{flag: flag for flag in FLAGS},
    **{axis: f"global{axis} {axis} coordinate{axis} {axis}coordinate {axis}orr" for axis in COORDINATES},
    **{force: f"{force} {force}ed {force}sd" for force in PLATE_FORCES},
    **{f"f{a}": f"f{a} f{a}ed f{n} p{a} r{a} force{a} supportforcep{a}" for n, a in enumerate(COORDINATES, 1)},
    **{f"m{a}": f"m{a} m{a}ed m{a}sd m{n} mom{a} moment{a} supportmomentm{a}" for n, a in enumerate(COORDINATES, 1)},
}
_ROLES = {word: (role, rank) for role, words in _SPELLINGS.items() for rank, word in enumerate(words.split(), 1)}
_STAND_INS = {"tag": "plate", "mark": "plate", "label": "node"}
_BRACKETED = regex(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", re.DOTALL)
_BRACKET = regex(r"[\[(]([^\[\]()]*)[\])]")
_EITHER_SIGN = regex(r"[±∓]|\+ ?/? ?[-−]|^\|.+\||\babs(?:olute)?\b\.?", re.IGNORECASE)
# What a name may hold without meaning more. A star marks a design action in Australian and British use.
_PART_OF_A_NAME = regex(r"[\w\s.,:*/]|(?<=\w)[-–](?=\w)")
_PRIMES = str.maketrans(dict.fromkeys("’′´`ʹ", "'"))
_BEFORE_UNIT = regex(r"(?:[\s_/,]+in)?[\s_/,]+")
_NOT_A_LETTER = regex(r"[\W_]+")
_LONGEST_HEADER = 120


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    title: str
    word: str  # the title without unit, spaces, punctuation and capitals
    unit: str = ""
    role: str = ""
    rank: int = 0  # 0 for a column that the user mapped
    remark: str = ""  # what its title holds beside the name and the unit
    either_sign: bool = False

    def __str__(self) -> str:
        return repr(self.title) if self.title else column_letters(self.index)


@dataclass(frozen=True)
class Header:
    line: int
    width: int
    columns: dict[str, Column]  # by role
    others: tuple[Column, ...]
    two_rows: bool  # the row above holds some of its names or units

    @property
    def has_loads(self) -> bool:
        return any(role in self.columns for role in LOADS)

    @cached_property
    def measures(self) -> list[int]:
        """The positions of its loads and coordinates."""
        return [column.index for role, column in self.columns.items() if role in DIMENSIONS]

    @property
    def words(self) -> set[str]:
        return {column.word for column in (*self.columns.values(), *self.others)}


def squeeze(text: str) -> str:
    return _NOT_A_LETTER.sub("", unicodedata.normalize("NFKC", text)).casefold()


def split_unit(title: str) -> tuple[str, str]:
    """The name and the unit in `Mx [kNm]`, `Mx kN-m` or `Mx_kNm`."""
    if len(title) > _LONGEST_HEADER:
        return title, ""
    if bracketed := _BRACKETED.fullmatch(title):
        return bracketed[1], bracketed[2].strip()
    for gap in _BEFORE_UNIT.finditer(title):
        if units.dimension_of(title[gap.end() :]):
            return title[: gap.start()], title[gap.end() :]
    return title, ""


def _parsed(index: int, title: str) -> tuple[Column, str]:
    """The column without a role, and its name."""
    title = title.translate(_PRIMES)
    either_sign = bool(_EITHER_SIGN.search(title))
    rest = re.sub(
        r"\(\s*\)|\[\s*\]", "", _EITHER_SIGN.sub(lambda sign: sign[0].strip("|") if sign[0][0] == "|" else "", title)
    ).strip()
    remarks = []
    brackets = list(_BRACKET.finditer(rest)) if len(rest) <= _LONGEST_HEADER else []
    if any(units.dimension_of(bracket[1]) for bracket in brackets):
        stated = next(bracket for bracket in reversed(brackets) if units.dimension_of(bracket[1]))
        name, unit = _BRACKET.sub("", rest[: stated.start()]).strip(), stated[1].strip()
        remarks = [bracket[1] for bracket in brackets if bracket.start() < stated.start()] + [rest[stated.end() :]]
    else:
        name, unit = split_unit(rest)
    if unit[:1] in ("-", "−") and unit[1:]:
        remarks.append(unit)
    remark = " ".join([_PART_OF_A_NAME.sub("", name), *remarks]).strip(" *:")
    return Column(index, title, squeeze(name), unit, remark=remark, either_sign=either_sign), name


class Vocabulary:
    """The headers that we know, and those that the user has mapped or set aside."""

    def __init__(self, options: LoadOptions) -> None:
        self._ignored = options.ignore_columns
        self._mapped: dict[str, str] = {}
        self._met: set[str] = set()
        for role, title in options.columns.items():
            if role.casefold() not in _SPELLINGS:
                raise InputError(f"loads.columns: unknown column {role!r}; {suggestion(role, _SPELLINGS)}")
            if self._mapped.setdefault(folded(title), role.casefold()) != role.casefold():
                raise InputError(f"loads.columns: {title!r} is mapped twice")

    def unmet(self) -> list[str]:
        """The mapped headers that no table has had so far."""
        return [title for title, role in self._mapped.items() if role not in self._met]

    def knows(self, title: str) -> bool:
        return bool(title) and not looks_numeric(title) and bool(self._column(0, title).role)

    def ignores(self, column: Column) -> bool:
        names = (column.title, split_unit(column.title)[0]) if column.title else (column_letters(column.index),)
        return any(matches(pattern, name) for pattern in self._ignored for name in names)

    def header(self, line: int, cells: Sequence[Cell], above: Sequence[Cell], place: str) -> Header | None:
        """The row as the header of loads or of node coordinates, if it is one."""
        if not any(self.knows(cell) for cell in cells if isinstance(cell, str)):
            return None
        own = [self._column(index, text_of(cell)) for index, cell in enumerate(cells)]
        if not any(column.role in DIMENSIONS for column in own):
            return None
        columns = own if any(map(looks_numeric, above)) else self._completed(own, [text_of(cell) for cell in above])
        two_rows = columns != own
        if not _is_placed(columns):
            columns = _with_stand_in(columns)
        roles = {column.role for column in columns}
        lists_nodes = roles >= {"node", *COORDINATES} and "case" not in roles
        if not (_is_placed(columns) if roles.intersection(LOADS) else lists_nodes):
            return None
        chosen = _one_for_each_role(columns, f"{place}, row {line}")
        others = tuple(column for column in columns if chosen.get(column.role) is not column)
        self._met.update(role for role, column in chosen.items() if column.rank == 0)
        return Header(line, len(cells), chosen, others, two_rows)

    def _column(self, index: int, title: str) -> Column:
        column, name = _parsed(index, title)
        if role := self._mapped.get(folded(title)) or self._mapped.get(folded(name)):
            return replace(column, role=role, remark="")
        if column.word not in _ROLES or self.ignores(column) or (column.word == "load" and column.unit):
            return column
        role, rank = _ROLES[column.word]
        return replace(column, role=role, rank=rank)

    def _completed(self, own: list[Column], above: list[str]) -> list[Column]:
        """Add what an upper header row says: "Node" over "No.", or "Forces [kN]" spanning three columns."""
        columns = []
        spanning = ""
        taken = {column.role for column in own}
        for column in own:
            upper = above[column.index] if column.index < len(above) else ""
            if upper:
                group = _BRACKETED.fullmatch(upper[-_LONGEST_HEADER:])
                fits = group and column.role in DIMENSIONS and units.size(group[2], DIMENSIONS[column.role])
                spanning = group[2] if group and fits else ""
            unit = spanning or upper
            if upper and not column.role:
                stacked = self._column(column.index, f"{upper} {column.title}".strip())
                column = stacked if stacked.role not in taken | {""} else column
            if column.role in DIMENSIONS and not column.unit and units.size(unit, DIMENSIONS[column.role]):
                column = replace(column, unit=unit)
            columns.append(column)
        return columns


def _is_placed(columns: list[Column]) -> bool:
    roles = {column.role for column in columns}
    return bool(roles & {"plate", "node", "node_case"}) or roles >= {"x", "y"}


def _with_stand_in(columns: list[Column]) -> list[Column]:
    """Take `tag`, `mark` or `label` for the plate or node, since no other column names it."""
    return [
        replace(column, role=_STAND_INS[column.word], rank=list(_STAND_INS).index(column.word) + 1)
        if column.word in _STAND_INS and not column.role
        else column
        for column in columns
    ]


def _one_for_each_role(columns: list[Column], place: str) -> dict[str, Column]:
    plate = [column for column in columns if column.role in PLATE_FORCES]
    project = [column for column in columns if column.role in PROJECT_FORCES]
    if plate and project:
        raise InputError(
            f"{place}: column {plate[0]} is in plate axes and {project[0]} in project axes; "
            "use N, Vx, Vy or FX, FY, FZ in one table, not both"
        )
    chosen: dict[str, Column] = {}
    for column in sorted((column for column in columns if column.role), key=lambda column: column.rank):
        first = chosen.setdefault(column.role, column)
        if first is not column and (first.rank == column.rank or (column.role in LOADS and first.rank)):
            raise InputError(f"{place}: columns {first} and {column} mean the same; remove or rename one")
    return chosen
