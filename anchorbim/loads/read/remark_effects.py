"""What the remarks of a table mean for its loads. One that could change them makes their plates `review`."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from anchorbim.loads.read import headings, layouts, phrases
from anchorbim.loads.read.sign_words import what_is_positive
from anchorbim.loads.read.statements import is_unknown_statement
from anchorbim.loads.read.unit_words import load_size, load_units_in, states_a_force
from anchorbim.loads.table import Remark, Row, Table
from anchorbim.records.findings import Finding
from anchorbim.records.load_options import LoadOptions
from anchorbim.support.grouping import grouped
from anchorbim.support.patterns import regex

_MOST_FINDINGS = 20  # of one table that are told one by one
_ONLY_A_DIRECTION = regex(r"(?:.*\b(?:is|are|acts?|in|as) )?(?:max\.? |net |axial )?(\S+?)(?: loads?| forces?)?[.!]*")
_SHORT_DIRECTIONS = {"t": 1, "tens": 1, "+": 1, "c": -1, "comp": -1}
_UP_OR_DOWN = regex(r"(?:(up)|down)(?:wards?)?")
_CORRECT_THE_NUMBERS = "correct the numbers"
_WITHOUT = regex(r"without|ohne|sans|zonder|bez|без")  # "without snow" describes a combination
_PLUS_SIGN = regex(r"\bplus (?:sign|means|is|=)")
_SHEAR = regex(r"shear|horizontal|lateral|querkr|\bv[xy]\b")
_MAGNITUDES = regex(r"abs|magnitude|unsigned|betr[aä]g")
# A single digit without a unit rather counts the cases, as in "Uplift 2".
_A_TENSION = regex(
    rf"(?:{phrases.TENSION.pattern}|\btie|\btying)(?: force| load)?(?: of)?[ :=]*"
    r"(?:(\d+(?:[.,]\d+)?) ?kn\b(?!/)|(\d\d+(?:[.,]\d+)?)$)"
)
_FACTORS = regex(r"factor|faktor|beiwert|coeff")


def weigh(table: Table, options: LoadOptions, of_file: Sequence[Table]) -> None:
    """Raise a doubt for each remark that could change the loads. `of_file` are all tables of its file."""
    units_of_file = {size for each in of_file for size in each.unit_sizes}
    reader = _Reader(table, options, units_of_file)
    alike = grouped(table.remarks, lambda remark: (remark.text, remark.scope))
    by_line = {row.line: row for row in table.rows}
    told = 0
    for own in alike.values():
        remark = own[0]
        of_rows = remark.scope in ("row", "case")
        rows = [by_line[each.line] for each in own if each.line in by_line] if of_rows else table.rows
        if headings.is_special(remark) and (under := headings.lines_under(own, table, of_file)):
            of_rows, rows = True, [row for row in table.rows if row.line in under]
        if rows and (doubt := next(reader.doubts(remark, rows), None)):
            told += 1
            finding = _finding(remark, *doubt) if told <= _MOST_FINDINGS else _more(table)
            table.doubt(finding, rows if of_rows else None)


def _finding(remark: Remark, cause: str, remedy: str) -> Finding:
    message = (
        f"{remark.place}: {remark.text!r:.200} {cause}. If it holds for these loads, {remedy}; "
        "if not, list it in `ignore_remarks` under [loads]."
    )
    return Finding(code="load-remark", severity="review", message=message)


def _more(table: Table) -> Finding:
    message = f"{table.name}: further remarks may bear on the loads; settle the first ones to see them."
    return Finding(code="load-remark", severity="review", message=message)


class _Reader:
    """Each doubt is a cause and a remedy."""

    def __init__(self, table: Table, options: LoadOptions, units_of_file: Collection[tuple[str, float]]) -> None:
        self._table, self._options, self._units_of_file = table, options, units_of_file
        self._axial = 1 if table.axes == "project" and table.up.endswith("y") else 2
        # Whether a positive number in the file pulls at a column base.
        turns = [table.axes == "project" and table.sign == "reaction", table.axes == "project" and "-" in table.up]
        self._pull = -1 if sum(turns) % 2 else 1
        self._positive = "tension" if (self._pull > 0) != (self._axial in table.reversed) else "compression"

    def doubts(self, remark: Remark, rows: Sequence[Row]) -> Iterator[tuple[str, str]]:
        text = phrases.plain(remark.text)
        yield from self._units(remark)
        unsigned = phrases.EITHER_SIGN.search(text) or phrases.SPECTRUM.search(text)
        if unsigned and remark.scope != "load header" and not self._has_both_signs(text, rows):
            yield "says that the loads have no fixed sign", "name their columns in `both_signs` under [loads]"
        yield from self._completeness(remark, text)
        if remark.scope == "case":
            return
        yield from self._signs(remark, text, rows)
        yield from self._axes(text)
        if remark.scope == "row" and self._names_more_tension(text, rows):
            yield "names more tension than its row has", "give it a row of its own"
        if phrases.SPECIAL_SITUATION.search(text) and not phrases.NEGATION.search(text):
            stated = [row.situation is not None for row in rows if row.values]
            if not (all(stated) if remark.scope == "row" or headings.is_special(remark) else any(stated)):
                yield "speaks of an earthquake or a fire", "name their combinations in `situations` under [loads]"
        if self._says_extremes(remark, text) and not any(row.case.extreme for row in rows):
            remedy = "give a Max and a Min row for each plate, with a `step` column"
            yield "speaks of extremes, which need not act together or have a fixed sign", remedy
        if phrases.OTHER_ALPHABET.search(text) or phrases.GARBLED.search(remark.text):
            yield "is in an alphabet or a code page that is not understood", "translate it, or save the file as UTF-8"
        if is_unknown_statement(text):
            yield "says something about the loads that is not understood", _CORRECT_THE_NUMBERS
        if remark.scope == "load header" and not self._is_understood(text):
            yield "holds more than a name and a unit", "use `reverse_signs` or `both_signs` under [loads]"

    def _has_both_signs(self, text: str, rows: Sequence[Row]) -> bool:
        """Whether the components that the text is about are checked both ways."""
        components = {n for n in range(3) if n != self._axial} if _SHEAR.search(text) else set()
        components |= {3, 4, 5} if "moment" in text else set()
        if not components and self._options.both_signs:
            return any(row.either_sign for row in rows)
        bounds = ("spectrum",) if _MAGNITUDES.search(text) else ("spectrum", "max", "min")
        return all(
            row.case.extreme in bounds or all(n in row.either_sign for n in components or range(6) if row.values[n])
            for row in rows
            if row.values
        )

    def _names_more_tension(self, text: str, rows: Sequence[Row]) -> bool:
        if not (match := _A_TENSION.search(text)):
            return False
        named = float((match[1] or match[2]).replace(",", "."))
        return any(row.values[self._axial] * self._pull < named - 1 for row in rows if row.values)  # rounded to 1 kN

    def _says_extremes(self, remark: Remark, text: str) -> bool:
        """Under the title "Envelope", named rows may be the governing combinations. Nameless or single ones are not."""
        if phrases.NOT_CONCURRENT.search(text):
            return True
        if remark.scope == "row" or not (phrases.ONLY_EXTREMES.fullmatch(text) or text.startswith("envelope")):
            return False
        named = [row.support for row in self._table.rows if row.values and row.case.name]
        return len(named) == len(set(named))

    def _is_understood(self, header: str) -> bool:
        if "'" in header:
            return self._options.global_axes
        if phrases.COMPRESSION.search(header) and not what_is_positive(header):
            return self._positive == "compression"
        known = (phrases.ULTIMATE, phrases.GLOBAL_AXES, phrases.EITHER_SIGN)
        return what_is_positive(header) == self._positive or any(words.search(header) for words in known)

    def _units(self, remark: Remark) -> Iterator[tuple[str, str]]:
        used = self._units_of_file if remark.scope == "table" else self._table.unit_sizes
        for word in load_units_in(remark.text) if remark.scope != "load header" else ():
            if word in ("N", "T", "K") and remark.text.strip() != word and f"in {word}" not in remark.text:
                continue  # "(N)" and "(T)" may as well name the axial force and tension
            if remark.text.strip() in ("T", "K"):
                continue
            dimension, size = load_size(word) or ("force", 0)
            sizes = [own for kind, own in used if kind == dimension]
            if sizes and not any(math.isclose(own, size) if size else own != 1 for own in sizes):
                yield f"speaks of {word}, but the table was read in {self._table.units}", "correct the units"

    def _signs(self, remark: Remark, text: str, rows: Sequence[Row]) -> Iterator[tuple[str, str]]:
        remedy = "name the columns to reverse in `reverse_signs` under [loads]"
        if self._table.axes == "project":
            remedy = "correct --sign or --up"
        positive = what_is_positive(phrases.VERTICAL_AXIS.sub("", text))
        if positive and positive != self._positive:
            yield f"speaks of signs, and the table was read with {self._positive} positive", remedy
        elif not positive and not self._sign_is_stated:
            if phrases.SIGN_CONVENTION.search(text) and self._table.axes == "plate":
                yield "speaks of signs, and the table was read with tension positive", remedy
            elif phrases.REACTION.search(text) and self._table.axes == "plate" and remark.scope == "table":
                yield "speaks of reactions, but N, Vx and Vy were read as actions: N > 0 pulls", remedy
        is_stated_as_reactions = self._table.axes == "project" and self._table.sign == "reaction"
        if is_stated_as_reactions and phrases.ACTIONS.search(text) and not phrases.REACTION.search(text):
            yield "speaks of actions, but the table was read as reactions", remedy
        if not positive and remark.scope != "load header" and (pull := _direction(text, whole=remark.scope == "row")):
            forces = [row.values[self._axial] * self._pull * pull for row in rows if row.values]
            is_for_each_row = remark.scope == "row" or (pull < 0 and " " not in text)  # as "Compression" above N
            if min(forces, default=0) < 0 and (is_for_each_row or max(forces) <= 0):
                yield f"contradicts the sign of the axial force, read with {self._positive} positive", remedy

    @cached_property
    def _sign_is_stated(self) -> bool:
        texts = {remark.text for remark in self._table.remarks if remark.scope in ("table", "load header")}
        return bool(self._table.reversed) or any(
            what_is_positive(phrases.plain(text)) == self._positive for text in texts
        )

    def _axes(self, text: str) -> Iterator[tuple[str, str]]:
        table = self._table
        if phrases.MEMBER_FORCES.search(text) and not (table.axes == "project" and self._options.global_axes):
            yield "speaks of a member's forces or axes", "give the loads on the supports, in plate or project axes"
        if table.axes == "plate":
            if (
                phrases.GLOBAL_AXES.search(text)
                and not phrases.NEGATION.search(text)
                and not text.startswith("coordinates")
            ):
                yield "speaks of global axes, but N, Vx and Vy are in plate axes", "head the columns FX, FY and FZ"
            return
        local = phrases.LOCAL_AXES.search(text) or re.search(r"\b[fmpr] ?[xyz]'", text)
        if local and not self._options.global_axes:
            remedy = "export them in global axes, or set `global_axes = true` under [loads] if the two are the same"
            yield "speaks of local axes, but the forces were read in global axes", remedy
        if match := phrases.VERTICAL_AXIS.search(text):
            axis, way = match[1] or match[3], match[2] or "vertical"
            down = way in ("down", "nach unten")
            if axis[-1] != table.up[-1] or (way != "vertical" and (down != ("-" in axis)) != ("-" in table.up)):
                yield f"names another vertical axis than {table.up.upper()} up", "correct --up"

    def _completeness(self, remark: Remark, text: str) -> Iterator[tuple[str, str]]:
        about_loads = bool(phrases.LOAD.search(text) or states_a_force(text) or "%" in text)
        if phrases.SCALED.search(text) and not re.search("already|bereits", text):
            yield "speaks of a factor on the numbers", _CORRECT_THE_NUMBERS
        part = phrases.PER_PART.search(text)
        if part and (about_loads or part.start() <= 1 or remark.scope != "table" or load_units_in(remark.text)):
            yield "says that the numbers are only a part of the load", "give the load on the whole plate"
        if remark.scope == "case":
            return
        if phrases.UNFACTORED.search(text) and not self._is_legend(remark, text):
            yield "speaks of unfactored loads", "give design loads"
        describes_its_row = remark.scope == "row" and _WITHOUT.search(text) and not _FACTORS.search(text)
        if phrases.NOT_CONSIDERED.search(text) or (
            phrases.LEFT_OUT.search(text) and about_loads and not describes_its_row
        ):
            yield "says that something is not included", _CORRECT_THE_NUMBERS
        if self._adds_a_load(remark, text, about_loads):
            yield "speaks of a further load", "add it to the rows"
        if phrases.OFF_THE_PLATE.search(text) and (about_loads or remark.scope == "row" or "plate" in text):
            yield "says that the loads act elsewhere than at the plate", "give their point in X, Y and Z"
        if phrases.WITHDRAWN.search(text):
            yield "says that the loads are not final", "give the final ones"

    def _adds_a_load(self, remark: Remark, text: str, about_loads: bool) -> bool:
        """A force in a title or in a row's note mostly describes the loads. Under the table it is mostly a new one."""
        if (
            phrases.INCLUDED.search(text)
            or phrases.NEGATION.search(text)
            or "rounded" in text
            or _PLUS_SIGN.search(text)
        ):
            return False
        is_free = remark.scope != "row"
        names_a_plate = is_free and not self._plates.isdisjoint(re.split(r"[\s,;:()]+", text))
        if phrases.TO_ADD.search(text) and (about_loads or names_a_plate):
            return True
        is_below = is_free and remark.line > self._first_line
        return states_a_force(text) and (names_a_plate or is_below or bool(re.search(r"\+ ?\d|=", text)))

    def _is_legend(self, remark: Remark, text: str) -> bool:
        """Such a remark describes service combinations or load cases, which are weighed row by row."""
        if remark.scope == "row":
            return bool(phrases.SERVICE.search(text)) or self._table.layout not in (layouts.PLAIN, layouts.OTHER)
        return bool(phrases.SERVICE.search(text)) or bool(re.match(r"l[cf] ?\d", text))

    @cached_property
    def _plates(self) -> set[str]:
        return {phrases.plain(row.support.plate) for row in self._table.rows if row.values} - {""}

    @cached_property
    def _first_line(self) -> int:
        return min(row.line for row in self._table.rows)


def _direction(text: str, whole: bool) -> int:
    """1 for a text that speaks only of tension, -1 only of compression, else 0."""
    if whole:
        match = _ONLY_A_DIRECTION.fullmatch(text)
        text = match[1].rstrip(".") if match else ""
        if way := _UP_OR_DOWN.fullmatch(text):
            return 1 if way[1] else -1
        if text in _SHORT_DIRECTIONS:
            return _SHORT_DIRECTIONS[text]
    elif phrases.NEGATION.search(text) or not (phrases.LOAD.search(text) or " " not in text):
        return 0
    return bool(phrases.TENSION.search(text)) - bool(phrases.COMPRESSION.search(text))
