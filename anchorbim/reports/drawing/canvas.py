"""An SVG under construction: shapes to scale inside a frame, dimension chains around it, and a key below."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise

import numpy as np
from pydantic_core import to_json

from anchorbim.mechanics.arrays import Floats
from anchorbim.records.result import Outline
from anchorbim.records.units import INCH
from anchorbim.reports.drawing.face import Box, Point
from anchorbim.reports.drawing.labels import LETTER, LINE, Labels, space_out
from anchorbim.reports.text import xml_safe
from anchorbim.reports.units import Units

WIDTH = 900  # twice the size shown, so that whole numbers are exact enough
TIER = 50  # from one dimension chain to the next
LEAST_LOAD = 0.0005  # kN or kN·m; a smaller force or moment gets no arrow
_KEY_LETTERS = 62
_KEY_LINE = LINE + 4

# From light to dark in one hue each, so that their order shows in grey print and to colour-blind readers.
_PRESSURE = ("#d9e8f7", "#aacdec", "#79addc", "#4a88c4", "#2660a2", "#123a70")
_STRESS = ("#fff6d9", "#fddc94", "#f7b052", "#e27e27", "#b0500f", "#6e2a08")
BANDS = len(_PRESSURE)

_RULES = {
    "path": "fill:none;stroke:#1f2328;stroke-width:1.5;fill-rule:evenodd;stroke-linejoin:round",
    "text": "fill:#1f2328;text-anchor:middle",
    ".halo": "paint-order:stroke;stroke:#fff;stroke-width:6;stroke-linejoin:round",
    ".key": "text-anchor:start",
    ".concrete": "fill:#e9e7e2;stroke:none",
    ".rim": "stroke-width:3.5",
    ".edge": "stroke-width:7",
    ".void": "fill:#fff;stroke:none",
    ".cut": "fill:#e9e7e2;stroke-width:3.5",
    ".steel": "fill:#b9c7d6;stroke-width:2.5",
    ".rod": "fill:#59636e;fill-rule:nonzero",
    ".grout": "fill:#c9c2b0",
    ".plate": "fill:#b9c7d6;fill-opacity:.5;stroke-width:2.5",
    ".bearing": "fill:#3d4f63;fill-opacity:.55;stroke:none",
    ".breakout0": "fill:#f0a030;fill-opacity:.25;stroke:#a85f00;stroke-width:2.5;stroke-dasharray:14 7",
    ".breakout1": "fill:#30a0c0;fill-opacity:.18;stroke:#0a6580;stroke-width:3;stroke-dasharray:3 6",
    ".wall": "fill:#34475c;stroke-width:2",
    ".hidden": "fill:#7fc8a9;fill-opacity:.75;stroke:#0b5d3b;stroke-width:2;stroke-dasharray:8 4",
    ".keyed": "fill:#0b5d3b;stroke:#0b5d3b",
    ".behind": "fill:#dde4ec;stroke-width:2",
    ".trace": "fill:#c4c7cc;stroke-width:2.5",
    ".outline": "stroke-width:2.5",
    ".lifted": "fill:#fff",
    ".rigid": "fill:#dde4ec",
    ".flexible": "fill:#3d4f63",
    **{f".pressure{band}": f"fill:{colour};stroke-width:.7" for band, colour in enumerate(_PRESSURE)},
    **{f".stress{band}": f"fill:{colour};stroke-width:.7" for band, colour in enumerate(_STRESS)},
    ".pulled": "fill:#1f2328;fill-rule:nonzero",
    ".slack": "fill:#fff;stroke-width:2.5;fill-rule:nonzero",
    ".other": "stroke:#6b3fa0;stroke-width:3",
    ".bar": "stroke:#7b8590;stroke-width:3",
    ".leg": "stroke:#1a7f37;stroke-width:7",
    ".idle": "stroke:#6b3fa0;stroke-width:4;stroke-dasharray:6 5",
    ".axis": "stroke:#7b8590;stroke-dasharray:22 6 3 6",
    ".guide": "stroke:#9aa2ab;stroke-width:1",
    ".load": "stroke:#b3261e;stroke-width:4",
    ".force": "fill:#b3261e;font-weight:bold",
    ".ground": "fill:#e9e7e2;stroke:none",
    ".mark": "stroke:#fff;stroke-width:1.5;paint-order:stroke",
}
STYLE = "".join(f".anchorbim {selector}{{{rule}}}" for selector, rule in _RULES.items())
FONTS = "'Segoe UI',Arial,Helvetica,sans-serif"


def document(body: str, width: float, height: float, purpose: str, font_size: int = 24) -> str:
    return (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width:.0f} {height:.0f}' class='anchorbim' "
        f"font-family=\"{FONTS}\" font-size='{font_size}' aria-label='{purpose}'>{body}</svg>"
    )


def styled(svg: str) -> str:
    return svg.replace(">", f"><style>{STYLE}</style>", 1)


def nothing_to_draw() -> str:
    return document(f"<text x='{WIDTH // 2}' y='70'>No geometry is known.</text>", WIDTH, 120, "No drawing")


@lru_cache(maxsize=1024)
def quoted(words: str, most: int) -> str:
    """Users' text, cut to fit and safe inside an element."""
    return escape(xml_safe(words if len(words) <= most else words[: most - 1] + "…"), quote=False)


def scale_bar(longest: float, units: Units) -> tuple[float, str]:
    """A round length in mm of at most `longest`, and what it is called."""
    small, large = ((1, "mm"), (1000, "m")) if units is Units.SI else ((INCH, "in"), (12 * INCH, "ft"))
    size, symbol = large if longest >= large[0] else small
    decade = 10.0 ** math.floor(math.log10(longest / size))
    count = max(step * decade for step in (1, 2, 5) if step == 1 or step * decade * size <= longest * 1.00001)
    return count * size, f"{count:g} {symbol}"


def circle(x: float, y: float, radius: int) -> str:
    return f"M{x - radius:.0f} {y:.0f}{_halves(radius)}"


@lru_cache(maxsize=64)
def _halves(radius: int) -> str:
    return f"a{radius} {radius} 0 1 0 {2 * radius} 0a{radius} {radius} 0 1 0 {-2 * radius} 0"


def arrow(x: float, y: float, dx: float, dy: float, size: float, heads: int = 1) -> str:
    """From (x, y) along the unit vector (dx, dy)."""
    path = f"M{x:.0f} {y:.0f}l{dx * size:.0f} {dy * size:.0f}"
    for head in range(heads):
        back = size - 13 * head - 16
        path += f"M{x + dx * back - dy * 8:.0f} {y + dy * back + dx * 8:.0f}"
        path += f"l{dx * 16 + dy * 8:.0f} {dy * 16 - dx * 8:.0f}l{dy * 8 - dx * 16:.0f} {-dx * 8 - dy * 16:.0f}"
    return path


class Drawing:
    """Paths and text in SVG units, `height` high, with a key below."""

    def __init__(self, height: float) -> None:
        self._height = height
        self._parts: list[str] = []
        self._key: list[str] = []

    def path(self, style: str, data: str) -> None:
        if data:
            self._parts.append(f"<path class='{style}' d='{data}'/>")

    def text(self, x: float, y: float, markup: str, style: str = "") -> None:
        self._parts.append(f"<text x='{round(x)}' y='{round(y + 8)}'{style and f' class={style!r}'}>{markup}</text>")

    def key(self, words: str, style: str = "", swatch: str = "m0-10h36v20h-36z") -> None:
        """One more line below the drawing, with a sample of `style` in front."""
        self._height += _KEY_LINE
        y = round(self._height - 16)
        if style and swatch:
            self._key.append(f"<path class='{style}' d='M14 {y}{swatch}'/>")
        self._key.append(
            f"<text x='{62 if style else 14}' y='{y + 8}' class='key'>{quoted(words, _KEY_LETTERS)}</text>"
        )

    def legend(self, styles: Sequence[str], limits: Sequence[str], unit: str) -> None:
        """A strip of bands below the drawing, with the values at their ends."""
        left, top, width = 40, round(self._height) + 8, 128
        for index, style in enumerate(styles):
            self.path(style, f"M{left + index * width} {top}h{width}v26h-{width}z")
        for index, limit in enumerate(limits):
            self.text(left + index * width, top + 46, limit)
        self.text(left + len(styles) * width + 12, top + 13, unit, "key")
        self._height += 76

    def finish(self, purpose: str) -> str:
        """Close with the drawing's name."""
        self.key(purpose)
        return document("".join(self._parts + self._key), WIDTH, self._height + 4, purpose)


class Canvas(Drawing):
    """Shows `window`, in mm with y up, as large as `margins` (left, top, right, bottom) and `tallest` allow."""

    def __init__(self, window: Box, margins: Box, tallest: float, units: Units) -> None:
        self.window, self.units = window, units
        wide, high = window[2] - window[0], window[3] - window[1]
        room = WIDTH - margins[0] - margins[2]
        self.scale = min(room / wide, tallest / high)
        self.left, self.top = margins[0] + (room - wide * self.scale) / 2, margins[1]
        self.right, self.bottom = self.left + wide * self.scale, self.top + high * self.scale
        self._x0, self._y0 = self.left - window[0] * self.scale, self.top + window[3] * self.scale
        super().__init__(self.bottom + margins[3])
        self._labels = Labels((self.left, self.top, self.right, self.bottom))

    def at(self, x: float, y: float) -> Point:
        return self._x0 + x * self.scale, self._y0 - y * self.scale

    def length(self, mm: float) -> str:
        return self.units.number(mm, "mm")

    def rings(self, rings: Iterable[Outline]) -> str:
        x0, y0, scale = self._x0, self._y0, self.scale
        data = ""
        for ring in rings:
            if ring:
                data += f"M{' '.join([f'{round(x0 + x * scale)} {round(y0 - y * scale)}' for x, y in ring])}z"
        return data

    def traced(self, rings: Iterable[Floats]) -> str:
        """Like `rings`, in steps from point to point, which is shorter where they are close together."""
        data, scale, origin = "", np.array([self.scale, -self.scale]), np.array([self._x0, self._y0])
        for ring in rings:
            points = np.rint(ring * scale + origin).astype(int).ravel()
            steps = to_json((points[2:] - points[:-2]).tolist()).decode()[1:-1]  # several times quicker than `str`
            data += f"M{points[0]} {points[1]}l{steps.replace(',-', '-').replace(',', ' ')}z"
        return data

    def clip_to_frame(self) -> None:
        """Cut off whatever has been drawn so far at the frame."""
        x, y, width, height = map(round, (self.left, self.top, self.right - self.left, self.bottom - self.top))
        frame = f"<svg x='{x}' y='{y}' width='{width}' height='{height}' viewBox='{x} {y} {width} {height}'>"
        self._parts = [frame, *self._parts, "</svg>"]

    def keep_clear(self, x: float, y: float, radius: float) -> None:
        self._labels.taken.append((x - radius, y - radius, x + radius, y + radius))

    def label(self, point: Point, direction: Point, words: str, clearance: float, style: str = "halo") -> None:
        """Write `words` in a free spot near `point`, with a leader line if the spot is some way off."""
        if spot := self._labels.place(point, direction, len(words), clearance):
            x, y, leader = spot
            if leader:
                self.path("guide", f"M{point[0]:.0f} {point[1]:.0f}L{leader[0]:.0f} {leader[1]:.0f}")
            self.text(x, y, quoted(words, 99), style)

    def chain(self, axis: int, stations: Sequence[float], tier: int, labels: Sequence[str] = ()) -> None:
        """Draw a dimension chain through `stations`, in mm. A positive tier is above or right of the frame."""
        if len(stations) < 2:
            return
        labels = labels or [self.length(b - a) for a, b in pairwise(stations)]
        if axis:
            ticks = [round(self._y0 - station * self.scale) for station in stations]
            line = round((self.right if tier > 0 else self.left + 26) + tier * TIER)
            data = f"M{line} {ticks[0]}V{ticks[-1]}" + "".join([f"M{line - 9} {t}h18m-15 6l12-12" for t in ticks])
            middles = [-(a + b) / 2 for a, b in pairwise(ticks)]
            limits = (-self._height, 0.0)
        else:
            ticks = [round(self._x0 + station * self.scale) for station in stations]
            line = round((self.top + 26 if tier > 0 else self.bottom) - tier * TIER)
            data = f"M{ticks[0]} {line}H{ticks[-1]}" + "".join([f"M{t} {line - 9}v18m-6-3l12-12" for t in ticks])
            middles = [(a + b) / 2 for a, b in pairwise(ticks)]
            limits = (0, WIDTH)
        self.path("dimension", data)
        for middle, label in zip(space_out(middles, labels, *limits), labels, strict=True):
            place = f"transform='rotate(-90)' y='{line - 12}'" if axis else f"y='{line - 12}'"
            self._parts.append(f"<text x='{round(middle)}' {place}>{_with_subscript(label)}</text>")

    def finish(self, purpose: str) -> str:
        """Close with the drawing's name and a scale bar."""
        bar, words = scale_bar(150 / self.scale, self.units)
        size, y = round(bar * self.scale), self._height + _KEY_LINE - 16
        self.path("dimension", f"M{WIDTH - 14} {y - 6:.0f}v12h-{size}v-12")
        self.text(WIDTH - 22 - size - len(words) * LETTER / 2, y, words)
        return super().finish(purpose)


def _with_subscript(label: str) -> str:
    if not label.startswith("h_ef"):
        return label
    return f"h<tspan dy='4' font-size='17'>ef</tspan><tspan dy='-4'>{label[4:]}</tspan>"
