"""What a finding is about, in a form that stays the same when the model is exported again or a load changes."""

import re

from anchorbim.records.findings import Finding
from anchorbim.records.result import Result
from anchorbim.support.patterns import regex

_ENDING = r"\.(?:ifczip|ifc|csv|tsv|txt|xls[xmb]?|ods|anl|toml)\b"
_FILES_IN_FRONT = regex(rf"^(?:[^:]*{_ENDING}: ?)+", re.IGNORECASE)
_FILE_NAME = regex(rf"[^\s:,;(]+{_ENDING}", re.IGNORECASE)
_ENTITY_NUMBER = regex(r"#\d+")


def subject(finding: Finding, result: Result | None = None) -> str:
    """Without a result, it is a finding on the run.

    The text of most findings holds figures that move with the loads, and the tie covers what they describe.
    Nothing but its text tells one finding about a file or a load table from another.
    """
    others = sorted(set(finding.elements) - _own_elements(result))
    is_about_a_file = result is None or finding.code.startswith("load-") or _FILES_IN_FRONT.match(finding.message)
    return ", ".join([*others, *([_without_file_names(finding.message)] if is_about_a_file else [])])


def _own_elements(result: Result | None) -> set[str | None]:
    """The plate, the anchors and the concrete are tied by their geometry, so their GlobalIds may change."""
    if result is None:
        return set()
    anchors = result.element.anchors if result.element else ()
    hosts = result.measured.hosts if result.measured else ()
    return {result.global_id, *anchors, *hosts}


def _without_file_names(message: str) -> str:
    """A new export, and the checked copy, have another name and may number their entities anew."""
    return _ENTITY_NUMBER.sub("#", _FILE_NAME.sub("the file", _FILES_IN_FRONT.sub("", message)))
