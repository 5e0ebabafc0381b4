"""Sentences about the loads. Unlike a title, such a sentence is harmless only if we know all of its words."""

import re

from anchorbim.loads.read import phrases
from anchorbim.loads.read.sign_words import what_is_positive
from anchorbim.records import units
from anchorbim.support.patterns import regex


def _one_of(words: str) -> str:
    return "|".join(words.split())


_ABOUT_LOADS = phrases.any_of(
    stems=_one_of("loading moment axial uplift tension compressi obciążeni sił нагрузк усили"),
    words=_one_of(
        """loads? forces? reactions? values? numbers figures shears? [vmf][xyz] werte
        charges? efforts? valeurs? cargas? fuerzas valores carichi forze valori"""
    ),
    anywhere=r"lasten\b|\wlast\b|kraft\b|kräfte|belasting|krachten|^n(?= is| incl| ?[=:])",
)
# Words that make a sentence of a title.
_STATES = phrases.any_of(
    words=_one_of(
        """is are was were be been must shall should may can will has have acts? needs? means? indicates? denotes? use
        assumes? includes? apply applies reduce only given shown see required
        ist sind wird werden wurden? muss müssen kann können wirkt wirken gelten kommen drehen nur siehe
        est sont doit doivent seulement son están deben sono devono solo zijn moeten są należy tylko
        даны указаны только"""
    ),
    anywhere=r"^\w{1,2} ?[=:] ?[^\W\d]{4}|\d ?%|\b\d/\d of",
)
# Words that bear on the numbers even without a sentence.
_WEIGHTY = phrases.any_of(
    stems=_one_of(
        "doubled halved fatigue cyclic zyklisch ermüd facteur coefficient fattor współczynnik"
        " overstrength amplif parenthes"
    ),
    words=r"factors?|signs?(?= (?:of|is|are|as|conv))|(?<!wind )directions?|in brackets|unit loads?|axes",
    anywhere=r"faktor|beiwert|(?<!wind)richtung\b|^(?:\w ?\+ ?\w|wind|snow|dead|live|gravity) only|"
    r"\d-fach|γ ?[fgq]\b ?=|\d ?% of",
)
_HARMLESS = regex(
    _one_of(
        r"""the an all and or of in on at by for as with to per its? these this each here below above unless otherwise
        is are was were be been has have acts? given shown listed taken applied provided supplied calculated exported
        noted stated checked multiplied rounded sorted issued updated already includ\w+ incl follows? governs governing
        notes? table sheet rows? units? dimensions coordinates en din eurocode
        loads? loading forces? moments? values? numbers figures shears? axial horizontal vertical [vmf][xyz]
        reactions? actions? results combinations? cases? design factored ultimate limit state uls str geo equ
        partial safety factors? concurrent static self weight dead live imposed wind snow crane
        base plates? columns? anchors? supports? centre center centroid top underside concrete
        global local project axes axis system right hand rule up
        die der das den dem des alle und bzw im auf als mit für ist sind werden wurden? wirkt wirken angegeben entnommen
        enthalten bereits inkl hinweis gzt eigengewicht ankerplatten? fussplatten? plattenmitte
        (?:bemessungs|anker|stützen|auflager|normal|quer|design)?(?:werte?|last|lasten|kraft|kräfte|momente?)
        (?:teil)?sicherheitsbeiwerte?n?
        les? la des? et toutes sont charges? efforts? valeurs? calcul elu pondérées
        las todas son están cargas valores cálculo mayoradas tutti sono carichi valori di progetto slu"""
    )
)
# These phrases raise doubts of their own, which options settle.
_WEIGHED_ELSEWHERE = (phrases.EITHER_SIGN, phrases.SPECIAL_SITUATION, phrases.VERTICAL_AXIS)
# The rest of such a clause says where the loads come from, unless it goes on to state something.
_SOURCE = regex(
    r"\b(?:from|by|according to|in accordance with|as per|based on|to (?:en|din|bs|aci|asce|eurocode)"
    r"|nach|gemäss|laut|aus|von|selon|según|secondo|volgens|wg)\b"
    r"(?!.*(?:separate|hinzu|\b(?:only|is|are|must|sind|ist)\b)).*"
)
_CLAUSES = regex(r";|(?<=\w{4})[.!] | - ")
_DATE = regex(r"\d+ may\b|\bmay \d+")
_SHARE = regex(r"\d ?%|\b\d/\d of|\bunit loads?\b")
_COMBINATION = regex(r"\d ?[*x×·]? ?[gqwsdl]\w? ?\+")


def is_unknown_statement(text: str) -> bool:
    """Whether the text, as `phrases.plain` gives it, says something about the loads that we do not understand."""
    return any(map(_is_unknown, _CLAUSES.split(_DATE.sub("", text))))


def _is_unknown(clause: str) -> bool:
    if not (_WEIGHTY.search(clause) or (_ABOUT_LOADS.search(clause) and _STATES.search(clause))):
        return False
    if any(map(_is_about_signs, parts := clause.split(", "))):
        return any(_is_unknown(part) for part in parts if not _is_about_signs(part))
    is_weighty = _WEIGHTY.search(clause)
    has_factor = is_weighty and re.search(r"\d[.,]\d", clause) and not _COMBINATION.search(clause)
    if (has_factor or _SHARE.search(clause)) and not phrases.INCLUDED.search(clause):
        return True
    for known in _WEIGHED_ELSEWHERE if is_weighty else (*_WEIGHED_ELSEWHERE, _SOURCE):
        clause = known.sub("", clause)
    words = re.findall(r"\b[^\W\d_]{2,}\b", clause)
    return not all(_HARMLESS.fullmatch(word) or units.dimension_of(word) for word in words)


def _is_about_signs(text: str) -> bool:
    return bool(what_is_positive(text) or (phrases.POSITIVE.search(text) and phrases.ALONG_AXES.search(text)))
