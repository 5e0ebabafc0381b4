"""The templates, styles and scripts of the page, the PDF and the snapshots."""

import re
from functools import cache
from importlib.resources import files

from anchorbim.support.patterns import regex

_IMPORT = regex(r'^(import|export) (\{[^}]*\}) from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = regex(r"^export (?=(?:const|function\*?|class) (\w+))", re.MULTILINE)


def asset(name: str) -> str:
    return (files(__name__) / name).read_text(encoding="utf-8")


@cache
def bundle(name: str) -> str:
    """A module of `scripts/` with all that it imports, as one module, since a one-file page can load no other.

    The scripts import only by name, without `as`, and export only declarations.
    """
    wrapped: dict[str, str] = {}

    def linked(module: str) -> str:
        def link(match: re.Match[str]) -> str:
            verb, names, other = match.groups()
            if other not in wrapped:
                source = linked(other)
                exported = ", ".join(_EXPORT.findall(source))
                inner = f"{_EXPORT.sub('', source)}return {{ {exported} }};"
                wrapped[other] = f"const ${other} = (() => {{\n{inner}\n}})();\n"
            return f"{'export ' * (verb == 'export')}const {names} = ${other};"

        return _IMPORT.sub(link, asset(f"scripts/{module}.js"))

    main = linked(name.removesuffix(".js"))
    return "".join(wrapped.values()) + main
