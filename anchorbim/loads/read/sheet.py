"""A grid of cells, whatever file it came from."""

from dataclasses import dataclass

Cell = str | float
Line = tuple[int, list[Cell]]  # a row with its number
Range = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell, each as row and column from 0

YES = ("yes", "y", "true", "1", "x", "ja", "oui", "wahr")
NO = ("", "no", "n", "false", "0", "-", "nein", "non", "falsch")


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str  # with its file, as messages name it
    rows: list[list[Cell]]  # text is stripped; the first is row 1
    separator: str = ""  # of a text file
    hides_errors: bool = False  # the format gives an error cell as an empty one
    title: str = ""  # of a worksheet
    merged: tuple[Range, ...] = ()
    notes: tuple[tuple[int, str], ...] = ()  # text outside the cells, with its row, or 0 if it has none

    def cell(self, line: int, column: int) -> str:
        return f"{self.name}, cell {column_letters(column)}{line}"


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def column_letters(index: int) -> str:
    rest, letter = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def text_of(cell: Cell) -> str:
    """Spreadsheets store node 3 as 3.0."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def looks_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell.lstrip("'+-−–.,±/ ")[:1].isdigit()


def has_number(cells: list[Cell], columns: list[int]) -> bool:
    for index in columns:  # noqa: SIM110 (runs for every row, and is faster than `any`)
        if index < len(cells) and looks_numeric(cells[index]):
            return True
    return False
