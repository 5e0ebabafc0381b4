"""Symbols and formulas, from their ASCII spelling to Greek letters, subscripts and powers."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import TypeAlias

from anchorbim.support.patterns import regex

# Text, the index of a number to put in, or (tag, *content) with the tags span, sub, sup and status.
Rich: TypeAlias = "str | int | tuple[Rich, ...]"

_GREEK = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η", "theta": "θ"},
    **{"kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ"},
    **{"phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "Delta": "Δ", "Sigma": "Σ"},
}
_OPERATORS = {"*": " · ", "/": " / ", "+": " + ", "-": " − ", ",": ", ", "sqrt": "√", "pi": "π"}
_FUNCTIONS = ("sqrt", "min", "max", "abs", "sin", "cos")
_TOKEN = regex(r"[A-Za-z_]\w*|\d*\.?\d+(?:[eE][-+]?\d+)?|\S")
_SYMBOL = regex(rf"({'|'.join(_GREEK)}|[A-Za-z])(\d*)((?:_[^\W_]+)*)")
_FACTORED = regex(r"phi_([A-Z](?:_[^\W_]+)+)")


@lru_cache(maxsize=1024)
def symbol(name: str) -> Rich:
    """`psi_s_N` is ψ with the subscript s,N; `A0_c_N` has a raised 0; `c1` a lowered 1. Other names are words.

    `phi_N_cb` is the design strength φN with the subscript cb.
    """
    if factored := _FACTORED.fullmatch(name):
        return ("span", _GREEK["phi"], symbol(factored[1]))
    match = _SYMBOL.fullmatch(name)
    if not match:
        return name.replace("_", " ")
    letter, digits, rest = match.groups()
    indices = [_GREEK.get(index, index) for index in rest.split("_") if index not in ("", "prime")]
    parts: list[Rich] = ["span", _GREEK.get(letter, letter) + ("′" if "_prime" in rest else "")]
    if digits == "0" and indices:
        parts.append(("sup", "0"))
    elif digits:
        indices.insert(0, digits)
    if indices:
        parts.append(("sub", ",".join(indices)))
    return tuple(parts)


def label(words: str, name: str, unit: str = "") -> Rich:
    return ("span", words and f"{words} ", symbol(name), unit and f" [{unit}]")


def formula(expression: str) -> Rich:
    return _typeset(expression, symbol)


def with_numbers(expression: str, slots: Mapping[str, int]) -> Rich:
    """The formula with each symbol's index in its place. It equals `formula` if there is nothing to put in."""
    return _typeset(expression, lambda name: slots[name] if name in slots else symbol(name))


def _typeset(expression: str, operand: Callable[[str], Rich]) -> Rich:
    return ("span", *_sequence(_TOKEN.findall(expression), operand))


def _sequence(tokens: list[str], operand: Callable[[str], Rich]) -> Iterator[Rich]:
    position = 0
    while position < len(tokens):
        token = tokens[position]
        following = position + 1
        if token == "^":
            following = _end_of_exponent(tokens, following)
            yield ("sup", *_sequence(_unbracketed(tokens[position + 1 : following]), operand))
        elif token == "-" and (position == 0 or tokens[position - 1] in "(,*/+-"):
            yield "−"
        elif token.isidentifier() and token not in (*_FUNCTIONS, "pi"):
            yield operand(token)
        else:
            yield _OPERATORS.get(token, token)
        position = following


def _end_of_exponent(tokens: list[str], start: int) -> int:
    depth = 0
    for position, token in enumerate(tokens[start:], start):
        depth += (token == "(") - (token == ")")
        if depth <= 0 and token not in ("-", "^", *_FUNCTIONS) and tokens[position + 1 : position + 2] != ["^"]:
            return position + 1
    return len(tokens)


def _unbracketed(tokens: list[str]) -> list[str]:
    return tokens[1:-1] if tokens[:1] == ["("] and tokens.count("(") == 1 and tokens[-1] == ")" else tokens
