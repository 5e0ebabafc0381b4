"""Keeping this machine's folders out of text that goes to other people."""

from anchorbim.support.patterns import regex

# A name may hold spaces and apostrophes, as in C:\Users\Jo O'Neil. `repr` doubles each backslash.
_NAME = r"""(?:[^/\\:"'\n]|'(?=\w))+"""
_ROOT = r"(?:/|[A-Za-z]:[/\\]{1,2}|\\{2,4}(?:\?\\{1,2}[A-Za-z]:\\{1,2})?)"
_FOLDERS = regex(rf"""(?<![^\s'"(\[=,]){_ROOT}(?!\s)(?:{_NAME}[/\\]{{1,2}})+""")


def without_folders(text: str) -> str:
    """Each absolute path is cut down to its last name."""
    return _FOLDERS.sub("", text)
