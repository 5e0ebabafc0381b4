"""Text that is not Unicode: its bytes do not say which Windows code page it is in."""

from contextlib import suppress

from anchorbim.errors import InputError
from anchorbim.support.patterns import regex

WESTERN = "cp1252"

# Signs of a wrong code page: a symbol that clings to letters, a word of accented letters, or a word in two alphabets.
_GARBLED = regex(
    r"[A-Za-zÀ-ÿ][£¥¯¹³¼¾¿][A-Za-zÀ-ÿ]|[£¥¯][A-Za-zÀ-ÿ]|[À-ÖØ-öø-ÿ]{4}|[A-Za-z][Ά-ӿ][A-Za-z]|[a-z][ά-ӿ]|[ά-ӿ][a-z]{2}"
    r"|Ã[¡-¿]"  # UTF-8 with a damaged byte
)
_STRAY = regex(r"[\udc80-\udcff]")  # how Python keeps a byte that is not UTF-8


def looks_garbled(text: str) -> bool:
    return bool(_GARBLED.search(text))


def utf8_with_stray_bytes(data: bytes) -> str | None:
    """The text, if it has no more stray bytes than characters that prove UTF-8. They are taken as Windows-1252."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    proofs = len(text) - len(text.encode("ascii", "ignore")) - strays
    if not 0 < strays <= proofs:
        return None
    return _STRAY.sub(lambda stray: stray[0].encode("utf-8", "surrogateescape").decode(WESTERN, "replace"), text)


def decode_legacy(data: bytes, name: str, code_page: str | None) -> tuple[str, str]:
    """The text and its code page: the stated one, else Windows-1252, else the likeliest that has all its bytes."""
    if code_page:
        try:
            return data.decode(code_page), code_page
        except (LookupError, ValueError) as error:
            raise InputError(f"{name}: cannot be read as {code_page!r}: {error}") from None
    with suppress(UnicodeDecodeError):
        return data.decode(WESTERN), WESTERN
    from charset_normalizer import from_bytes

    if best := from_bytes(data).best():
        return str(best), best.encoding
    raise InputError(f"{name}: is not text in a known encoding; give a CSV, TSV, xlsx or IFC file")
