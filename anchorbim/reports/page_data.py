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
from anchorbim.reports import drawing
from anchorbim.reports.blocks import Layout, Scheme, Sheet, Table
from anchorbim.reports.drawing.scene import scene_of
from anchorbim.reports.presentation import Presentation
from anchorbim.reports.sheet import sheet
from anchorbim.reports.view3d import fastening_view
from anchorbim.support.spool import Spool

SHEETS_IN_A_PACK = 100  # a browser unpacks so many without a pause that a reader notices
_MADE_TOGETHER = 25  # each step for all of them, which is a quarter quicker as its code stays in the CPU's caches
_FASTEST = 1  # zlib's level; the usual one takes three times as long for a fifth less


class Sheets:
    """Each result's sheet, which can be made while other results are still being verified."""

    def __init__(self, presentation: Presentation) -> None:
        self._presentation = presentation
        self._full = Spool()
        self._pool, self._sheets = _Pool(), list[bytes]()
        self._waiting: list[Result] = []

    def add(self, result: Result) -> None:
        self._waiting.append(result)
        if len(self._waiting) == _MADE_TOGETHER:
            self._make()

    def packs(self) -> Iterator[str]:
        """The last is JSON, and the others are deflated JSON in base64. None holds a "<", so each fits in a script."""
        self._make()
        yield from (b64encode(pack).decode() for pack in self._full)
        yield self._as_json().replace(b"<", rb"\u003c").decode()

    def _make(self) -> None:
        results, self._waiting, units = self._waiting, [], self._presentation.units
        scenes = [(result, scene_of(result, units)) for result in results]
        drawings = [drawing.all_views(result, scene, units) for result, scene in scenes]
        views = [scene and fastening_view(result, scene) for result, scene in scenes]
        contents = [sheet(result, units, own) for result, own in zip(results, drawings, strict=True)]
        for content, view in zip(contents, views, strict=True):
            if len(self._sheets) == SHEETS_IN_A_PACK:
                self._full.add(zlib.compress(self._as_json(), _FASTEST))
                self._pool, self._sheets = _Pool(), []
            self._sheets.append(to_json((*_packed(content, self._pool), view)))

    def _as_json(self) -> bytes:
        return b'{"pool":[%b],"sheets":[%b]}' % (b",".join(map(_written, self._pool)), b",".join(self._sheets))


class _Pool(dict[Layout | Scheme, int]):
    """Numbers each distinct part in the order of asking."""

    def __missing__(self, part: Layout | Scheme) -> int:
        index = self[part] = len(self)
        return index


def _packed(content: Sheet, pool: _Pool) -> tuple[object, ...]:
    def tables(group: tuple[Table, ...]) -> list[object]:
        return [(pool[layout], rows) for layout, rows in group]

    heading = (content.id, content.status, content.subtitle, content.verdict, content.reason)
    calculations = [
        (title, context, matters, pool[scheme], " ".join(values), verdict)
        for title, context, matters, scheme, values, verdict in content.calculations
    ]
    return heading, content.drawings, tables(content.tables), calculations, tables(content.appendix)


@lru_cache(maxsize=1024)
def _written(part: Layout | Scheme) -> bytes:
    return to_json(part.lines if isinstance(part, Scheme) else astuple(part))
