"""What several checks of one plate need is worked out once."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from anchorbim.codes.situation import Situation

_Found = TypeVar("_Found")


def once(situation: Situation, key: Hashable, work_out: Callable[[], _Found], *more_records: object) -> _Found:
    """For the geometry, the plate, its attachment and the factors. `key` holds what comes from product and rows."""
    case = situation.case
    # Comparing is quicker than hashing, since variants mostly hold the very same records.
    records = case.plate, case.attachment, case.factors, more_records
    known: list[tuple[object, _Found]] = situation.geometry.memo.setdefault(key, [])
    for others, found in known:
        if others == records:
            return found
    known.append((records, found := work_out()))
    return found
