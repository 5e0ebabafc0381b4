"""The programs whose tables we recognise, and how each names its load cases."""

import re

from anchorbim.loads.read import phrases
from anchorbim.loads.read.headers import LOADS, Header, squeeze
from anchorbim.loads.table import Extreme, Kind, Layout, LimitState, LoadCase
from anchorbim.support.patterns import regex

PLAIN = Layout("plain table", up="z")
ETABS = Layout("ETABS joint reactions", sign="reaction", up="z")
SAP2000 = Layout("SAP2000 joint reactions", sign="reaction", up="z")
RFEM = Layout("RFEM layout")
ROBOT = Layout("Robot layout")
STAAD = Layout("STAAD layout")
IFC = Layout("IFC point reactions", up="z")
OTHER = Layout("table")

REACTION_CAPTIONS = ("jointreactions", "jointdesignreactions")
JOINT_CAPTIONS = ("jointcoordinates", "objectsandelementsjoints", "pointobjectconnectivity")
CSI_CASE_WORDS = {"outputcase", "loadcasecombo"}
_MAX, _MIN = "max(?:imum|imal)?|massimo|máx(?:imo)?|maks|макс|upper", "min(?:imum|imal|imo)?|mín(?:imo)?|мин|lower"
EXTREME = regex(rf"(?:(?P<max>{_MAX})|{_MIN})\.?(?:[ _]*(?P<of>[pfmvnr][ _-]?[xyz]?'?))?", re.IGNORECASE)
RFEM_CASE = regex(r"(?:(LC|LF)|CO|LK|RC|EK|DS) ?\d+\b", re.IGNORECASE)
ROBOT_COMBINATION = regex(r"\([CKКС]\)", re.IGNORECASE)  # the letter depends on the language

_CSI_WORDS = {
    "story",
    "label",
    "jointlabel",
    "uniquename",
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
    "",
}
_EXTREME_SUFFIX = regex(r"(?:(.+?)[ _(\[/-]+)?(max|min)(?:imum)?[.)\]]?", re.IGNORECASE)
_EXTREME_PREFIX = regex(r"(max|min)(?:imum)?[. _:-]+(.+)", re.IGNORECASE)
_UNSIGNED_STEP = regex(r"(?:max\W*)?abs(?:olute?)?\W*(?:max)?|±|\+/-", re.IGNORECASE)
_MODAL_NAME = regex(r"modal(?: \d+)?|mode \d+", re.IGNORECASE)
_MODAL_TYPE = regex(r"(?:lin)?(?:modal(?:eigen|ritz)?|mode|modeigen|modritz|buckling)")
_SINGLE_CASE_TYPE = regex(r"lin.*|(?:load)?case|lastfall")
_NUMBERED = r"(?:(?:(?:l[cf]|load ?case|lastfall) ?\d*|\d+|[gq]k?\d?)[ :.(-]+)?"  # as in "LC1: Dead load"
GRAVITY_ACTION = regex(
    rf"{_NUMBERED}(?:(?:(?:roof|floor|super\w*) ?)?(?:dead|live|imposed|permanent|variable|self.?weight)"
    r"(?: ?(?:load|action)s?)?|eigen ?gewicht|eigenlast|(?:ständig|veränderlich)e? ?(?:last(?:en)?)?|nutzlast"
    r"|verkehrslast|poids propre|(?:charges? |cargas? )?permanent[ei]s?|(?:charges? d')?exploitation|veranderlijk"
    r"|sobrecarga|peso prop\w+|ciężar własny)(?: \(\w{1,3})?\)?"
)
_UNFACTORED_NAME = regex(rf"{GRAVITY_ACTION.pattern}|(?:(?:l[cf] ?)?\d+\W+)?(?:s?dl|ll|sw|[gq] ?k?\d?|[ws] ?k)")
_COMBINATION_NAME = regex(r"[ck]omb|\d[.,]\d+\W{0,3}[a-z]\w* ?[+-] ?\w|[a-z] ?\+ ?\d[.,]\d")
_SPECTRUM_NAME = regex(r"(?:\d+ )?(?:rsa?|spec)\W?[xyz]?")
_ONE_ACTION = regex(
    r"(?:(?:l[cf] ?)?\d+\W+)?(?:wind|snow|schnee|crane|temperature|[ws]l?)(?: ?loads?)?(?:\W*[xyz\d]\W*)?"
)


def lists_local_axes(caption: str) -> bool:
    return caption.startswith(("joint", "point")) and "localaxes" in caption


def recognise(header: Header, caption: str) -> Layout:
    words = header.words
    if any(column.rank == 0 for role, column in header.columns.items() if role in LOADS):
        return OTHER
    # Their tables of element forces have the same load columns, beside one that names the element.
    captioned = squeeze(caption) in REACTION_CAPTIONS
    reactions = captioned or {column.word for column in header.others} <= _CSI_WORDS
    if reactions and (captioned or {"story", "uniquename"} <= words) and "fz" in words and words & CSI_CASE_WORDS:
        return ETABS
    if reactions and {"joint", "outputcase", "f3"} <= words:
        return SAP2000
    if "node_case" in header.columns:
        return ROBOT
    if words & {"px", "py", "pz", "supportforcepz"}:
        return RFEM
    if ({"joint", "load", "forcey"} <= words) or any(
        column.title.upper() == "L/C" for column in header.columns.values()
    ):
        return STAAD
    own_names = all(column.word.startswith(role) for role, column in header.columns.items() if role in LOADS)
    in_plate_axes = any(role in header.columns for role in ("n", "vx", "vy"))
    return PLAIN if own_names and (in_plate_axes or "plate" in header.columns or "x" in header.columns) else OTHER


def load_case(layout: Layout, name: str, case_type: str, step: str, step_number: str, envelope: bool) -> LoadCase:
    """What a row's cells say about its load case."""
    extreme: Extreme = ""
    leading = ""
    if named := EXTREME.fullmatch(step):
        extreme, leading, step = "max" if named["max"] else "min", squeeze(named["of"] or "").upper(), ""
    elif step in ("+", "-"):
        extreme, step = "max" if step == "+" else "min", ""
    elif layout is ROBOT and name.endswith(("+", "-")):
        return LoadCase(name[:-1].strip(), "combination", "max" if name.endswith("+") else "min", envelope=True)
    elif layout is not PLAIN and (parts := split_extreme(name)):
        name, extreme = parts
    kind = _kind(layout, name, squeeze(case_type), squeeze(step))
    words = phrases.plain(f"{name} {case_type} {step}")
    # The Max and Min rows of a combination already hold both signs of a spectrum in it. midas marks magnitudes "(all)".
    unsigned = phrases.SPECTRUM.search(phrases.plain(case_type) if extreme else words) or "(all)" in words
    if unsigned or (not extreme and _SPECTRUM_NAME.fullmatch(words)) or _UNSIGNED_STEP.fullmatch(step):
        extreme = "spectrum"
    step = "" if extreme else (f"step {step_number}" if step_number else step)
    envelope = envelope or bool(extreme or phrases.ENVELOPE.search(words))
    return LoadCase(name, kind, extreme, step, envelope, leading, case_type)


def split_extreme(name: str) -> tuple[str, Extreme] | None:
    """The case and the extreme in a name such as `ULS Max` or `Max ULS`."""
    if match := _EXTREME_SUFFIX.fullmatch(name[-200:]):
        return match[1] or "", _extreme(match[2])
    if (match := _EXTREME_PREFIX.fullmatch(name)) and not EXTREME.fullmatch(name):
        return match[2], _extreme(match[1])
    return None


def limit_state_by_name(case: LoadCase) -> LimitState:
    name = phrases.plain(case.name)
    if phrases.SERVICE.search(f"{name} {phrases.plain(case.type)}".strip()):
        return "" if phrases.ULTIMATE.search(name) else "service"
    if _UNFACTORED_NAME.fullmatch(name) or phrases.UNFACTORED.search(phrases.plain(f"{name} {case.type}")):
        return "unfactored"
    if case.kind == "design" and _SINGLE_CASE_TYPE.fullmatch(squeeze(case.type)) and not phrases.ULTIMATE.search(name):
        return "unfactored"
    return "one action" if _ONE_ACTION.fullmatch(name) else ""


def _extreme(word: str) -> Extreme:
    return "max" if word.casefold() == "max" else "min"


def _kind(layout: Layout, name: str, case_type: str, step: str) -> Kind:
    by_name = layout is not PLAIN and not case_type and _MODAL_NAME.fullmatch(name)
    if (
        step == "mode"
        or _MODAL_TYPE.fullmatch(case_type)
        or (by_name and (layout is not OTHER or "al" in name.lower()))
    ):
        return "modal"
    if "comb" in case_type or case_type == "envelope":
        return "combination"
    if layout is PLAIN:
        return "design"
    kind = _kind_in_export(layout, name, case_type)
    # A load case may hold factored loads, and a nonlinear one must, since its results cannot be added.
    words = phrases.plain(name)
    is_nonlinear = case_type.startswith("non") and not _UNFACTORED_NAME.fullmatch(re.split(r"\W", words)[0])
    may_be_factored = is_nonlinear or phrases.ULTIMATE.search(words) or _COMBINATION_NAME.search(words)
    return "unknown" if kind == "case" and may_be_factored else kind


def _kind_in_export(layout: Layout, name: str, case_type: str) -> Kind:
    if case_type and (layout in (ETABS, SAP2000) or _SINGLE_CASE_TYPE.fullmatch(case_type)):
        return "case"
    if layout is ROBOT:
        # Robot numbers its load cases, and names the components of a code combination like `ULS/12`.
        if ROBOT_COMBINATION.search(name) or re.fullmatch(r"[^\W\d][\w: ]*/ ?\d+", name):
            return "combination"
        return "case" if re.fullmatch(r"\d+(?:\W+(?:CQC|SRSS)\W*)?", name) else "unknown"
    if layout is RFEM and (match := RFEM_CASE.match(name)):
        return "case" if match[1] else "combination"
    return "unknown"
