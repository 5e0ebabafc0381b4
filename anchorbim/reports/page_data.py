"""Sheets and their 3D views as the data that `assets/scripts/sheet.js` lays out.

They come in packs, of which the page unpacks only the one that is opened.
A pack holds the layouts of its tables and the formulas of its calculations once.
"""

import zlib
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import astuple
from functools import lru_cache

from pydantic_core import to_json

from anchorbim.records.result import Result
from anchorbim.reports.blocks import Layout, Scheme, Table
from anchorbim.reports.drawing.scene import scene_of
from anchorbim.reports.presentation import Presentation
from anchorbim.reports.sheet import sheet
from anchorbim.reports.units import Units
from anchorbim.reports.view3d import fastening_view
from anchorbim.support.spool import Spool

SHEETS_IN_A_PACK = 100  # a browser unpacks so many without a pause that a reader notices
_FASTEST = 1  # zlib's level; the usual one takes three times as long for a fifth less


class Sheets:
    """Each result's sheet, which can be made while other results are still being verified."""

    def __init__(self, presentation: Presentation) -> None:
        self._presentation = presentation
        self._full = Spool()
        self._pool, self._sheets = _Pool(), list[bytes]()

    def add(self, result: Result) -> None:
        if len(self._sheets) == SHEETS_IN_A_PACK:
            self._full.add(zlib.compress(self._as_json(), _FASTEST))
            self._pool, self._sheets = _Pool(), []
        self._sheets.append(to_json(_packed(result, self._presentation.units, self._pool)))

    def packs(self) -> Iterator[str]:
        """The last is JSON, and the others are deflated JSON in base64. None holds a "<", so each fits in a script."""
        yield from (b64encode(pack).decode() for pack in self._full)
        yield self._as_json().replace(b"<", rb"\u003c").decode()

    def _as_json(self) -> bytes:
        return b'{"pool":[%b],"sheets":[%b]}' % (b",".join(map(_written, self._pool)), b",".join(self._sheets))


class _Pool(dict[Layout | Scheme, int]):
    """Numbers each distinct part in the order of asking."""

    def __missing__(self, part: Layout | Scheme) -> int:
        index = self[part] = len(self)
        return index


def _packed(result: Result, units: Units, pool: _Pool) -> tuple[object, ...]:
    def tables(group: tuple[Table, ...]) -> list[object]:
        return [(pool[layout], rows) for layout, rows in group]

    scene = scene_of(result, units)
    content = sheet(result, units, scene)
    heading = (content.id, content.status, content.subtitle, content.verdict, content.reason)
    calculations = [
        (title, context, matters, pool[scheme], " ".join(values), verdict)
        for title, context, matters, scheme, values, verdict in content.calculations
    ]
    in_3d = scene and fastening_view(result, scene)
    return heading, content.drawings, tables(content.tables), calculations, tables(content.appendix), in_3d


@lru_cache(maxsize=1024)
def _written(part: Layout | Scheme) -> bytes:
    return to_json(part.lines if isinstance(part, Scheme) else astuple(part))
