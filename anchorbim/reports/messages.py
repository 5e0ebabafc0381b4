"""The quantities inside findings and sources, in the reader's units. Records write them as "number unit"."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from anchorbim.records.findings import Finding
from anchorbim.records.product import Product
from anchorbim.records.result import Report, Result
from anchorbim.records.units import INCH
from anchorbim.reports.units import RECORD_UNITS, Units, inch_denominator
from anchorbim.support.patterns import regex

_SPELLINGS = {"Nm": "N·m", "kNm": "kN·m", "N/mm²": "MPa"} | {unit: unit for unit in RECORD_UNITS}
_NUMBER = r"(?:(?<!\d)[-+])?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_UNIT = "|".join(map(re.escape, sorted(_SPELLINGS, key=len, reverse=True)))
_SERIES = rf"(?:{_NUMBER}, )+{_NUMBER} (?:and|or) {_NUMBER}|{_NUMBER}(?:(?: to | and | or | ?[x×] ?|[-–]){_NUMBER})*"
_POINT = rf"\({_NUMBER}(?:, {_NUMBER})+\)"
_QUANTITY = rf"(?<![\w.,/])(?P<numbers>{_SERIES}|{_POINT}) (?P<unit>{_UNIT})(?![\w/·])"
_BARE_LENGTH = r"(?P<sign>Ø ?(?:≤ )?|, h_ef )(?P<length>\d+(?:\.\d+)?)(?![\w/]|\.\d| (?:mm|in\b|\d+/))"
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*")(?!\w)|`[^`]*`"""  # a name, or what the reader must type
_HAS_A_QUANTITY = regex(rf"[\d)] (?:{_UNIT})|Ø|, h_ef ")
_DEPTH = ", h_ef "  # of a selected product
_CUSTOM = "custom"
_ROUNDED_FROM = 50  # mm; a longer whole number that is no multiple of 5 is a rounded measurement
_QUARTER_INCH, _SIXTEENTH = INCH / 4, INCH / 16
_PLATE_SIZE = regex(r"^\d+(?:x\d+){1,2}(?= \d+x|$| #|/\d+(?: #|$))")


def converted(message: str, units: Units, names: Collection[str] = ()) -> str:
    """Text in quotes stays as it is, and so do `names`, such as a plate that is called "PL 20 mm"."""
    if units is Units.SI or not _HAS_A_QUANTITY.search(message):
        return message
    kept = [re.escape(name) for name in sorted(names, key=len, reverse=True) if _is_in(name, message)]
    pattern = re.compile("|".join([*(rf"(?<!\w){name}(?!\w)" for name in kept), _QUOTED, _QUANTITY, _BARE_LENGTH]))
    numbers: dict[str, list[str]] = defaultdict(list)
    for match in pattern.finditer(message):
        numbers[_SPELLINGS.get(match["unit"], "mm")] += re.findall(_NUMBER, match["numbers"] or match["length"] or "")
    shown = {unit: dict(zip(own, units.apart(_values(own, unit), unit), strict=True)) for unit, own in numbers.items()}

    def replacement(match: re.Match[str]) -> str:
        if not (given := match["numbers"] or match["length"]):
            return match[0]
        unit = _SPELLINGS.get(match["unit"], "mm")
        figures, symbol = re.sub(_NUMBER, lambda number: shown[unit][number[0]], given), units.symbol(unit)
        stop = "." if symbol == "in" and message.startswith(" in ", match.end()) else ""  # 5 in. in the concrete
        if match["sign"] == _DEPTH and not inch_denominator(float(given)):  # rounded, it could not be typed back
            return f"{_DEPTH}{units.quantity(float(given), unit)} ({given}mm)"
        return f"{match['sign'] or ''}{figures} {symbol}{stop}"

    return pattern.sub(replacement, message)


def of_result(result: Result, units: Units) -> Result:
    """A copy for reading, with its findings, sources and type converted. It must never be stored."""
    if units is Units.SI:
        return result
    names = _with_a_quantity(_names(result))
    sources = {key: converted(source, units, names) for key, source in result.sources.items()}
    changes: dict[str, object] = {
        "findings": _findings(result.findings, units, names),
        "sources": sources,
        "type": type_name(result, units),
    }
    changes["alternatives"] = tuple(
        each.model_copy(update={"label": converted(each.label, units)}) for each in result.alternatives
    )
    if result.product:
        changes["product"] = result.product.model_copy(update={"label": product_label(result.product, units)})
    return result.model_copy(update=changes)


def of_the_run(report: Report, units: Units) -> tuple[Finding, ...]:
    """The findings on the whole run."""
    if units is Units.SI or not report.findings:
        return report.findings
    names = [name for result in report.fastenings for name in _names(result)]
    names += [*(file.name for file in report.inputs), *(left.label for left in report.excluded)]
    return _findings(report.findings, units, _with_a_quantity(names))


def of_report(report: Report, units: Units) -> Report:
    """A copy for reading, like `of_result`."""
    if units is Units.SI:
        return report
    results = tuple(of_result(result, units) for result in report.fastenings)
    return report.model_copy(update={"findings": of_the_run(report, units), "fastenings": results})


def product_label(product: Product, units: Units) -> str:
    """A maker's name stays. That of a custom anchor is ours, and gives its diameter."""
    return converted(product.label, units) if product.family == _CUSTOM else product.label


def type_name(result: Result, units: Units) -> str | None:
    """Such as "12x12x3/4 in 4xM20, 8 in deep" for "305x305x19 4xM20/203". Unlike names stay unlike."""
    if units is Units.SI or not result.type:
        return result.type
    name = result.type
    if any(each and each.plate for each in (result.measured, result.case)):
        name = _PLATE_SIZE.sub(lambda size: _plate_size(size[0], result), name)
    product = result.product or (result.case.product if result.case else None)
    if not (product and product.size):
        name = re.sub(r"(?<=xØ)\d+(?=$| #|/\d+(?: #|$))", lambda mm: f"{_nominal(int(mm[0]))} in", name)
    if product and product.h_ef and not re.search(rf"[xØ]{re.escape(product.size or '?')}(?: #\d+)?$", name):
        name = re.sub(rf"/{product.h_ef:.0f}(?=$| #)", f", {_nominal(round(product.h_ef))} in deep", name)
    return name


def _plate_size(in_mm: str, result: Result) -> str:
    """The thickness is the true one, since 25 mm must not pass for an inch."""
    sizes = list(map(int, in_mm.split("x")))
    plate = result.case.plate if result.case else None
    true = plate.thickness if plate else result.measured.plate_thickness if result.measured else None
    thickness = [round(true, 1) if true and round(true) == mm else mm for mm in sizes[2:]]
    return "x".join([*map(_nominal, sizes[:2]), *map(_hyphenated, thickness)]) + " in"


def _hyphenated(mm: float) -> str:
    return Units.US.number(mm, "mm").replace(" ", "-")


def _nominal(mm: int) -> str:
    """A size that was rounded to whole mm, as the fraction that it may have been."""
    fraction = round(mm / _SIXTEENTH) * _SIXTEENTH
    return _hyphenated(fraction if round(fraction) == mm else mm)


def _findings(findings: Iterable[Finding], units: Units, names: set[str]) -> tuple[Finding, ...]:
    return tuple(
        each.model_copy(update={"message": converted(each.message, units, names | _with_a_quantity(each.elements))})
        for each in findings
    )


def _names(result: Result) -> Iterator[str | None]:
    yield from (
        result.id,
        result.label,
        result.product.label if result.product and result.product.family != _CUSTOM else None,
    )
    if element := result.element:
        yield from (element.name, element.tag, element.mark, element.type_name, element.storey, element.model)
    if result.measured:
        yield from result.measured.neighbours.values()
    if case := result.case:
        yield from (*(load.name for load in case.loads), *(other.id for other in case.neighbours))
        yield case.shear_key.name if case.shear_key else None


def _with_a_quantity(names: Iterable[str | None]) -> set[str]:
    return {name for name in names if name and _HAS_A_QUANTITY.search(name)}


def _is_in(name: str, message: str) -> bool:
    """A name that is nothing but a quantity, such as "20 mm", cannot be told from one."""
    return name in message and not re.fullmatch(_QUANTITY, name)


def _values(numbers: list[str], unit: str) -> list[float]:
    """A length of "76 mm" is read as the 3 in that it was rounded from, unless it is compared with a near one."""
    values = list(map(float, numbers))
    if unit != "mm":
        return values
    return [
        quarters
        if value >= _ROUNDED_FROM
        and value % 5
        and round(quarters := round(value / _QUARTER_INCH) * _QUARTER_INCH) == value
        and not any(0 < abs(other - value) < 1 for other in values)
        else value
        for value in values
    ]
