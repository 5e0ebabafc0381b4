"""The building in 3D. It holds no status, so it is made once, and the page colours the marks."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from anchorbim.records.context import Context, ContextMesh
from anchorbim.records.findings import STATUSES_WORST_FIRST
from anchorbim.reports.drawing.storeys import STATUS_MARKS
from anchorbim.reports.text import STATUS_COLOURS

_TITLES = {"concrete": "Concrete and masonry", "steel": "Steel"}


def building_view(context: Context) -> dict[str, Any]:
    parts = [
        {"name": name, "title": title, "meshes": [_packed(mesh) for mesh in context.meshes if mesh.kind == name]}
        for name, title in _TITLES.items()
    ]
    return {
        "parts": [part for part in parts if part["meshes"]],
        "places": list(zip(context.places, _rounded(context.places.values()), strict=True)),
        "frame": _rounded(context.outermost),
        "marks": {
            status: {"path": f"M0 0{STATUS_MARKS[status]}", "colour": STATUS_COLOURS[status]}
            for status in STATUSES_WORST_FIRST
        },
        "note": _note(context),
    }


def _packed(mesh: ContextMesh) -> dict[str, Any]:
    def encoded(numbers: np.ndarray, kind: str) -> str:
        return b64encode(numbers.astype(kind).tobytes()).decode()

    return {
        "origin": mesh.origin,
        "points": encoded(mesh.points, "<f4"),
        "triangles": encoded(mesh.triangles, "<u4"),
        "lines": encoded(mesh.lines, "<u4"),
    }


def _rounded(points: Iterable[Sequence[float]]) -> list[list[float]]:
    return [[round(each, 1) for each in point] for point in points]


def _note(context: Context) -> str:
    savings = [
        f"{words}: {count:,}."
        for count, words in ((context.as_boxes, "Bodies drawn as boxes"), (context.left_out, "Small bodies left out"))
        if count
    ]
    return " ".join(savings)
