"""The support reactions in a STAAD.Pro output file, as a grid whose rows are the file's lines."""

import re

from anchorbim.errors import InputError
from anchorbim.loads.read import phrases
from anchorbim.loads.read.sheet import Cell, Sheet
from anchorbim.support.patterns import regex

_TITLE = regex(r"SUPPORT +REACTIONS *- *UNIT +(\w+) +(\w+)", re.IGNORECASE)
_HEADER = regex(r"JOINT +LOAD +FORCE-X +FORCE-Y +FORCE-Z +MOM.X +MOM.Y +MOM.Z", re.IGNORECASE)
_END = regex(r"END OF|STRUCTURE TYPE|^\s*\d+\. +[A-Z*]", re.IGNORECASE)
_OUTPUT = regex(r"^ *1\. +STAAD |END OF THE STAAD", re.MULTILINE)
_COMPONENTS = 6
_FIELD_WIDTH = 10
_FIELD = regex(r" *-?\d*\.\d+")

# The output repeats the input, with a number before each line.
_ECHO = regex(r"^ *\d+\. +(\S.*)", re.MULTILINE)
_LOAD = regex(r"LOAD(?:ING)? +(COMB\w* +)?(?:(SRSS|ABS) +)?(\d+)(.*)")
_SETTINGS = {"SET Z UP": "Z up", "SET INCLINED REACTION": "reactions in inclined axes"}


def is_listing(text: str) -> bool:
    """The plain searches come first, as they are far quicker on a long table."""
    return bool(("force-x" in text.lower() and _HEADER.search(text)) or ("STAAD" in text and _OUTPUT.search(text)))


def read_listing(text: str, name: str) -> Sheet:
    if not _HEADER.search(text):
        raise InputError(f"{name}: this STAAD.Pro output holds no support reactions; add PRINT SUPPORT REACTIONS")
    commands = [" ".join(command.upper().split()) for command in _ECHO.findall(text)]
    case_types = _case_types(commands)
    rows: list[list[Cell]] = []
    header: list[Cell] = []
    for number, line in enumerate(text.split("\n"), 1):
        row: list[Cell] = []
        if title := _TITLE.search(line):
            header = _header(title[1], f"{title[1]}-{title[2]}")
        elif _END.search(line):
            header = []
        elif _HEADER.search(line):
            # A table pasted without its title has no units; the same header under another title is not reactions.
            header = header or ([] if _TITLE.search(text) else _header("", ""))
            row = header
        elif header and line.lstrip()[:1].isdigit():
            words = _words(line.rstrip())
            # Only the joint and the case are whole numbers, which shows a line that has lost a value.
            names = sum(map(str.isdigit, words))
            if names not in (1, 2) or len(words) != names + _COMPONENTS:
                raise InputError(f"{name}, row {number}: expected a joint, a load case and six numbers")
            row = [*[""] * (2 - names), *words, case_types.get(words[names - 1], "")]
        rows.append(row)
    notes = tuple((0, words) for start, words in _SETTINGS.items() if any(c.startswith(start) for c in commands))
    return Sheet(name, rows, separator=" ", notes=notes)


def _header(force: str, moment: str) -> list[Cell]:
    return ["JOINT", "LOAD", *(f"FORCE-{a} {force}" for a in "XYZ"), *(f"MOM-{a} {moment}" for a in "XYZ"), "CASE TYPE"]


def _words(line: str) -> list[str]:
    """A number that fills its field touches the one before it."""
    start = len(line) - _COMPONENTS * _FIELD_WIDTH
    fields = [line[at : at + _FIELD_WIDTH] for at in range(start, len(line), _FIELD_WIDTH)] if start > 0 else []
    if fields and all(map(_FIELD.fullmatch, fields)):
        return [*line[:start].split(), *map(str.strip, fields)]
    return re.sub(r"(?<=\d)-", " -", line).split()


def _case_types(commands: list[str]) -> dict[str, str]:
    """By load number, what the input tells of it. A combination inherits "spectrum" and "seismic" from its cases."""
    types: dict[str, str] = {}
    number, combines = "", False
    for command in commands:
        if load := _LOAD.match(command):
            number, combines = load[3], bool(load[1])
            types[number] = "spectrum" if load[2] else _type_by_title(phrases.plain(load[4]))
        elif command.startswith("SPEC"):
            types[number] = "spectrum"
        elif combines and command.lstrip("-")[:1].isdigit():
            inherited = {types.get(case.lstrip("-"), "") for case in command.split()[::2]}
            known = inherited | {own := types.get(number, "")}
            fallback = "" if own == "unfactored" else own
            types[number] = next((kind for kind in ("spectrum", "seismic") if kind in known), fallback)
        elif not command.startswith("*"):
            combines = command.startswith("REPEAT LOAD")
    return types


def _type_by_title(title: str) -> str:
    if phrases.SPECIAL_SITUATION.search(title):
        return "seismic"
    if phrases.ULTIMATE.search(title):
        return ""
    if phrases.SERVICE.search(title):
        return "SLS"
    return "unfactored" if re.match(r"loadtype (?:dead|live|roof|wind|snow)", title) else ""
