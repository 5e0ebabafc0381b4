"""Max and Min rows: which belong together, and which hold values that act together."""

import re

from anchorbim.loads.read.headers import squeeze
from anchorbim.loads.table import Extreme, Table
from anchorbim.support.grouping import grouped
from anchorbim.support.patterns import regex

_MAX_OR_MIN = regex(
    r"(?:(ma(?:x|ks)(?:imum)?|upper(?: bound| limit))|min(?:imum)?|lower(?: bound| limit))", re.IGNORECASE
)
_COMPONENT = regex(r"(?:[fmnpv][ _]?[xyz]?|tension|compression|shear|moment|axial|uplift)\b", re.IGNORECASE)
_ENVELOPE_WITH_SIGN = regex(r"(uls|elu|sgn|slu|gzt|env\w*) ?([+-])", re.IGNORECASE)


def settle(table: Table) -> None:
    _pair_by_name(table)
    _require_corresponding_values(table)


def _pair_by_name(table: Table) -> None:
    """`ULS max` is a case like any other, unless there is a `ULS min` too. `N max` always is."""
    parts = {case: _halves(case.name) for case in dict.fromkeys(row.case for row in table.rows) if not case.extreme}
    halves = {(squeeze(half[0]), half[1]): half[0] for half in parts.values() if half}
    paired = {}
    for case, half in parts.items():
        stem = squeeze(half[0]) if half else ""
        if half and not _COMPONENT.match(half[0]) and (stem, "max") in halves and (stem, "min") in halves:
            paired[case] = case._replace(name=halves[stem, "max"], extreme=half[1], envelope=True)
    if paired:
        table.rows = [row._replace(case=paired.get(row.case, row.case)) for row in table.rows]


def _halves(name: str) -> tuple[str, Extreme] | None:
    """The name without its Max or Min, and which of the two it held."""
    if signed := _ENVELOPE_WITH_SIGN.fullmatch(name):
        return signed[1], "max" if signed[2] == "+" else "min"
    if found := [*_MAX_OR_MIN.finditer(name)][-1:]:
        rest = f"{name[: found[0].start()].rstrip(' _([/-')} {name[found[0].end() :].lstrip(' _.:)]-')}"
        return rest.strip(), "max" if found[0][1] else "min"
    return None


def _require_corresponding_values(table: Table) -> None:
    """A row `Max PX` holds the values that act with that maximum, unless the rows give nothing but their extremes."""
    leading = (row for row in table.rows if row.case.leading and row.values)
    bare = {
        row.line
        for rows in grouped(leading, lambda row: (row.support, row.case.name)).values()
        if any(row.blank for row in rows) or all(sum(map(bool, row.values or ())) <= 1 for row in rows)
        for row in rows
    }
    if bare:
        table.rows = [r._replace(case=r.case._replace(leading="")) if r.line in bare else r for r in table.rows]
