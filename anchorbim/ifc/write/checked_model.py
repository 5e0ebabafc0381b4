"""Writing results into a copy of a model. The model's own text is kept; ours is added to it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from anchorbim.errors import InputError
from anchorbim.ifc.step import data_section
from anchorbim.ifc.step.source import Model
from anchorbim.ifc.write import earlier_results, result_set
from anchorbim.ifc.write.earlier_results import EarlierResults
from anchorbim.ifc.write.result_text import ResultText
from anchorbim.records.result import Result
from anchorbim.support import files
from anchorbim.support.grouping import grouped
from anchorbim.support.patterns import regex

_LARGEST_ID = 2**31 - 1  # readers hold entity numbers in 32 bits
_EXTENSIONS = regex(r"(?:\.(?:ifc|ifczip|zip))+(?=:|$)", re.IGNORECASE)
_LINE_END = regex(rb"[ \t]*\r?\n")
_LIST_OR_STRING = regex(rb"'[^']*'|\((\s*#\d+\s*(?:,\s*#\d+\s*)*)\)")


def checked_name(model: Model) -> str:
    """NAME.checked.ifc, as a file name that any system takes."""
    stem = _EXTENSIONS.sub("", model.name).replace(":", ".")
    return re.sub(r'[\x00-\x1f<>"/\\|?*]', "_", stem).lstrip(".") + ".checked.ifc"


def needs_writing(model: Model, results: Sequence[Result]) -> bool:
    """Whether the model holds a plate or an anchor of these results, or the results of an earlier run."""
    if any(result.element and result.element.model == model.name for result in results):
        return True
    return bool(
        _results_by_element(model, results, _ids_by_global_id(model)) or earlier_results.result_sets(model.file)
    )


def write_checked(model: Model, results: Sequence[Result], path: Path) -> None:
    """Write the model with a result set on each plate and anchor that it holds, and none from an earlier run.

    `results` are those of the whole building. `path` must not be the model's own file.
    """
    with suppress(OSError):  # one of the two files does not exist
        if path.samefile(model.path):
            raise InputError(f"{path}: is an input, and is never overwritten; choose another output folder")
    earlier = earlier_results.find(model.file)
    kept = list(_without(earlier, model))
    added = ResultText(model, _first_free_id(model, earlier, kept), earlier.removed)
    ids = _ids_by_global_id(model)
    by_element = _results_by_element(model, results, ids)
    text = model.text
    line_end = "\r\n" if b"\r\n" in text.content[: text.data_start + 2] else "\n"
    with files.replacing(path) as scratch, scratch.open("wb") as output:
        output.writelines(kept)
        # Elements with the same results share a set: as a rule a plate, which comes first, and its anchors.
        for indices, global_ids in grouped(by_element, lambda global_id: tuple(by_element[global_id])).items():
            properties = result_set.properties([results[index] for index in indices])
            elements = [number for global_id in global_ids for number in ids[global_id]]
            records = added.records_of_set(global_ids[0], properties, elements)
            output.write(line_end.join([*records, ""]).encode("ascii"))
        output.write(text.content[text.data_end :])


def _ids_by_global_id(model: Model) -> dict[str, list[int]]:
    """Exporters do repeat GlobalIds, and then a result belongs on every element that it may mean."""
    ids = defaultdict(list)
    for product in model.file.by_type("IfcProduct"):
        ids[product.get_argument(0)].append(product.id())
    return ids


def _results_by_element(model: Model, results: Sequence[Result], ids: dict[str, list[int]]) -> dict[str, list[int]]:
    """For each GlobalId in this model, the indices of the results that it is the plate or an anchor of."""
    own_plates = {result.global_id for result in results if result.element and result.element.model == model.name}
    indices = defaultdict(list)
    for index, result in enumerate(results):
        if result.element is None:
            continue
        if result.element.model == model.name:
            global_ids = (result.global_id, *result.element.anchors)
        else:
            # If this model has that plate too, it is a copy with the same GlobalIds and has a result of its own.
            global_ids = () if result.global_id in own_plates else result.element.anchors
        for global_id in dict.fromkeys(global_ids):
            if global_id and global_id in ids:
                indices[global_id].append(index)
    return indices


def _without(earlier: EarlierResults, model: Model) -> Iterator[bytes | memoryview]:
    """The text up to the end of the data, less what an earlier run added."""
    content = model.text.content
    view = memoryview(content)
    position = 0
    if earlier.removed:
        for number, start, end in data_section.locate(
            content, model.text.data_start, earlier.removed | earlier.referring
        ):
            yield view[position:start]
            position = end
            if number in earlier.referring:
                yield _without_references(content[start:end], earlier.removed)
            elif line_end := _LINE_END.match(content, end):
                position = line_end.end()
    yield view[position : model.text.data_end]


def _without_references(record: bytes, removed: set[int]) -> bytes:
    def shorten(match: re.Match[bytes]) -> bytes:
        if match[1] is None:
            return match[0]
        kept = [item for item in match[1].split(b",") if int(item.strip()[1:]) not in removed]
        return b"(%s)" % b",".join(kept) if kept else b"$"

    return _LIST_OR_STRING.sub(shorten, record)


def _first_free_id(model: Model, earlier: EarlierResults, kept: list[bytes | memoryview]) -> int:
    if any(finding.severity != "info" for finding in model.findings):
        # A damaged file may refer to entities that it lacks. Their numbers are skipped, so that nothing points at ours.
        numbers = (int(digits) for part in kept for digits in re.findall(rb"#(\d{1,10})\s*[=,)]", part))
        return max((number for number in numbers if number < _LARGEST_ID), default=0) + 1
    if earlier.removed:
        return max((number for number in model.file.entity_names() if number not in earlier.removed), default=0) + 1
    return model.file.get_max_id() + 1
