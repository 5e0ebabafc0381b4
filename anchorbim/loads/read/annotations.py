"""Text of an xlsx sheet that stands in no cell: comments, text boxes, page headers and number formats."""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from anchorbim.support.patterns import regex

Note = tuple[int, str]  # the row, or 0 for the whole sheet

_PAGE_MARGIN = regex(rb"<(?:\w+:)?(?:odd|even|first)(?:Header|Footer)>([^<]*)")
_PAGE_CODE = regex(r'&(?:"[^"]*"|\d+|K\w{6}|.)')
_LITERAL = regex(r'"([^"]*)"|\\(.)|(±)')
_STYLED_NUMBER = regex(rb'<(?:\w+:)?c r="[A-Z]+(\d+)" s="(\d+)"(?: t="n")?>')


def format_texts(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """By cell style, the text that its number format shows beside a number, such as a unit."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    texts = {
        each.get("numFmtId"): "".join(map("".join, _LITERAL.findall(each.get("formatCode", "").split(";")[0]))).strip()
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    by_style = (texts.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index).encode(): text for index, text in enumerate(by_style) if text}


def notes_of(archive: zipfile.ZipFile, part: str, xml: bytes, formats: dict[bytes, str]) -> Iterator[Note]:
    if formats:
        yield from dict.fromkeys((int(row), formats[s]) for row, s in _STYLED_NUMBER.findall(xml) if s in formats)
    for margin in _PAGE_MARGIN.findall(xml, max(0, xml.rfind(b"sheetData>"))):
        yield 0, _PAGE_CODE.sub(" ", html.unescape(margin.decode(errors="replace"))).strip()
    for root in _related(archive, part):
        for comment in root.iterfind(".//{*}comment"):
            row = re.search(r"\d+", comment.get("ref", ""))
            yield int(row[0]) if row else 0, _text(comment)
        for paragraph in root.iterfind(".//{*}txBody/{*}p"):
            yield 0, _text(paragraph)


def _related(archive: zipfile.ZipFile, part: str) -> Iterator[ElementTree.Element]:
    folder, file = posixpath.split(part)
    names = set(archive.namelist())
    if (relations := f"{folder}/_rels/{file}.rels") not in names:
        return
    for relation in ElementTree.fromstring(archive.read(relations)):
        target = posixpath.normpath(posixpath.join(folder, relation.get("Target", ""))).lstrip("/")
        if relation.get("Type", "").endswith(("/comments", "/drawing")) and target in names:
            yield ElementTree.fromstring(archive.read(target))


def _text(element: ElementTree.Element) -> str:
    return " ".join("".join(run.text or "" for run in element.iterfind(".//{*}t")).split())
