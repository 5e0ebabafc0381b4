"""What a remark says about the sign of the axial force."""

import re
from typing import Literal

from anchorbim.loads.read import phrases
from anchorbim.support.patterns import regex

Positive = Literal["tension", "compression", "unclear"]

_AXIAL = f"(?:{phrases.TENSION.pattern}|{phrases.COMPRESSION.pattern})"
_PLUS = regex(r"\( ?\+ ?\)|\+ ?'?ve\b|> ?0(?![.,]?\d)|[\"'«„“]\+[\"'»“”]|(?:^|(?<=[(\[,;:]))\s*\+ ?=|= ?\+(?! ?\d)")
_MINUS = regex(r"\( ?- ?\)|- ?'?ve\b|< ?0(?![.,]?\d)|[\"'«„“]-[\"'»“”]|(?:^|(?<=[(\[,;:]))\s*- ?=|= ?-(?! ?\d)")
# A bare + or - is a sign only in a short phrase of its own. Elsewhere it adds loads, or is a dash.
_START, _END = r"(?:^|(?<=[(\[,;:/]))\s*(?:n ?)?", r"\s*(?=$|[)\],;/.])"
_SYMBOL_FIRST = regex(rf"{_START}([+-]) ?(?:is |for |means |denotes |indicates |: ?)?({_AXIAL}){_END}")
_SYMBOL_LAST = regex(rf"({_AXIAL})(?: is|:)? ?([+-]){_END}")
_WORD_OF = {"+": "positive", "-": "negative"}
_CLAUSES = regex(r"[;,]|(?<!pos)(?<!neg)\. ")
_TOKENS = {"T": phrases.TENSION, "C": phrases.COMPRESSION, "+": phrases.POSITIVE, "-": phrases.NEGATIVE}
_MEANINGS: dict[frozenset[str], Positive] = {
    **dict.fromkeys(map(frozenset, ("T+", "C-")), "tension"),
    **dict.fromkeys(map(frozenset, ("T-", "C+")), "compression"),
}


def what_is_positive(text: str) -> Positive | None:
    """None if the text, as `phrases.plain` gives it, says nothing about signs."""
    text = _SYMBOL_FIRST.sub(lambda match: f" {_WORD_OF[match[1]]} {match[2]}", text)
    text = _SYMBOL_LAST.sub(lambda match: f"{match[1]} {_WORD_OF[match[2]]} ", text)
    if re.search(_AXIAL, text):
        text = re.sub(r"\b(?:plus|minus)\b(?! ?\d)|(?<=with | mit )[+-](?= )", _spelled_out, text)
    text = _MINUS.sub(" negative ", _PLUS.sub(" positive ", text))
    said = {meaning for clause in _CLAUSES.split(text) for meaning in _meanings(clause)}
    if len(said) > 1 or phrases.OTHER_SIGNS.search(phrases.VERTICAL_AXIS.sub("", text)):
        return "unclear"
    return next(iter(said), None)


def _spelled_out(sign: re.Match[str]) -> str:
    return "positive" if sign[0] in ("plus", "+") else "negative"


def _meanings(clause: str) -> list[Positive]:
    found = sorted((match.start(), token) for token, words in _TOKENS.items() for match in words.finditer(clause))
    tokens = "".join(token for _, token in found)
    if not tokens.strip("TC"):
        return []
    if not tokens.strip("+") and phrases.ALONG_AXES.search(clause) and not phrases.DIRECTION.search(clause):
        return ["unclear"] if phrases.NEGATION.search(clause) else []  # "positive along the axes" is what we assume
    if phrases.NEGATION.search(clause):
        return ["unclear"]
    tokens = re.sub(r"(T)T+|(C)C+", r"\1\2", tokens)  # "tension (uplift)"
    return [_MEANINGS.get(frozenset(tokens[start : start + 2]), "unclear") for start in range(0, len(tokens), 2)]
