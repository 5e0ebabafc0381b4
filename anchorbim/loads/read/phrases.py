"""Words that bear on the loads, in the languages that load tables are mostly written in.

Each pattern is for lower-case text, as `plain` gives it. A stem stands for all its endings.
"""

import re
import unicodedata

from anchorbim.support.patterns import regex


def plain(text: str) -> str:
    """In lower case, with spaces for underscores and one spelling of the minus."""
    return " ".join(re.sub("[−–‒‐]", "-", unicodedata.normalize("NFKC", text)).replace("_", " ").casefold().split())


def any_of(stems: str = "", words: str = "", anywhere: str = "") -> re.Pattern[str]:
    """`stems` begin a word, `words` are whole words, and `anywhere` may stand inside one."""
    start, end = r"(?<![^\W\d_])", r"(?![^\W\d_])"
    parts = [stems and rf"{start}(?:{stems})[^\W\d_]*", words and rf"{start}(?:{words}){end}", anywhere]
    return regex("|".join(filter(None, parts)))


LOAD = any_of(
    "load|force|moment|reaction|action|value|factor|weight|wind|snow|shear|uplift|crane|eccentric|charge|effort|carg"
    "|fuerza|caric|forz|obciąż|sił|zatíž|нагруз|усили|wert",
    anywhere="last|kraft|kräft|gewicht|belasting|kracht|beiwert|faktor",
)
NEGATION = any_of(words="not|no|non|never|nicht|keine?|pas|sans|niet|geen|nie|ikke|inte|не")

# Signs
TENSION = any_of(
    "tensi|uplift|pull|zug(?:kr|last)|abheb|traction|soulèv|tracci|trazion|traç|trek|rozciąg|растяж|отрыв|εφελκ",
    "zug|tah|drag|træk|strekk|veto",
    "引張|拉|인장",
)
COMPRESSION = any_of(
    "compres|push|druck(?:kr|last)|ścisk|сжат|прижим|θλίψ|θλιπτ",
    "druck|druk|tlak|tryck|tryk|trykk|puristus",
    "圧縮|压|壓|압축",
)
POSITIVE = any_of(
    "positi[vfe]|pozit[ií]|dodatn|kladn|положит|θετικ|плюс", r"pos\.(?! ?\d)", r"[为為を]正|正[为値值]|양수"
)
NEGATIVE = any_of("negat[ií]|négati|ujemn|záporn|отрицат|αρνητικ|минус", r"neg\.", "[负負]|음수")
DIRECTION = any_of(
    "upward|downward|clockwise|anti-?clockwise|counter-?clockwise|opposit|against|gravity|uhrzeiger|entgegen|abwärts",
    "up|down|unten|oben|bas|haut",
)
ALONG_AXES = any_of("right-? ?hand|rechte-? ?hand|rechtssystem", "axes|axis", "achse")
OTHER_SIGNS = any_of(
    r"left-? ?hand(?:ed)? (?:rule|system|coord|ax)|(?:revers|invert|opposite|flip|chang)\w* (?:the |of )?signs?\b"
    r"|signs? (?:\w+ ){0,3}(?:revers|invert|opposite|flip|chang)|umgekehrt|signes? (?:invers|oppos)|downward|clockwise"
    r"|uhrzeiger",
    anywhere=r"[↑↓]|^down ?\+$",
)
SIGN_CONVENTION = any_of("sign convention|vorzeichen|convention de signe|convenio de signo|правило знаков")
REACTION = any_of(
    "reactions?\\b|réaction|reacci|reazion|reaç|reacties|reakc|реакци|tukireak",
    anywhere="(?:exerted|applied) by the (?:found|support|concrete)|reaktion|auflagerkr|反力",
)
ACTIONS = any_of(r"(?:nodal|joint|applied) loads|knotenlast|acting on (?:the )?(?:support|found|concrete)")
EITHER_SIGN = any_of(
    r"reversib|réversib|absolut|absolu|assolut|magnitude|unsigned|betrag|beträg|wechselnd|alternating|по модулю"
    r"|(?:either|any|both) (?:\w+ )?(?:direction|sign|sense|way)|beide\w* richtung|deux sens|ambos sentido"
    r"|without signs?\b|ohne vorzeichen",
    "abs",
    r"[±∓](?! ?0[.,]00|\s*\d+ ?mm)|\+ ?/ ?-|\+-|\+ or -|绝对值|絶対値",
)
SPECTRUM = any_of("spectr|spektr|espectr|spettr|спектр", "cqc|srss", r"respspec|antwortspektr|\(rs\)")

# Axes
_AXES = r"\bax[ei]s?\b|coord|system|\bcs\b|achs|koord|repère|ejes?\b|assi\b|układ|\bos[ie]\b|\bос[еия]|систем"
_LOCAL = r"lo[ck]a[lu]\w*|локальн\w*|местн\w*|rotated|skewed|inclined|gedreht\w*"
_GLOBAL = r"(?:globa[lu]\w*|глобальн\w*)"
LOCAL_AXES = any_of(
    anywhere=rf"(?:{_LOCAL}) (?:\w+ )?(?:{_AXES}|forces|reactions|support)|(?:{_AXES})\w*\W+(?:\w+\W+)?(?:{_LOCAL})"
    rf"|^(?:{_LOCAL})$|\((?:{_LOCAL})\)|(?:reactions|forces|loads)\W+(?:{_LOCAL})$|\blcs\b|局部|support axes"
)
GLOBAL_AXES = any_of(
    anywhere=rf"(?:{_GLOBAL}|project|building|world) (?:\w+ )?(?:{_AXES})|(?:{_AXES})\w*\W+(?:\w+\W+)?{_GLOBAL}"
    rf"|^{_GLOBAL}$|\({_GLOBAL}\)|(?:reactions|forces|loads)\W+{_GLOBAL}$|\bgcs\b"
)
MEMBER_FORCES = any_of(
    r"(?:member|beam|column|element|frame|bar)(?:'s)? (?:local |end )*(?:ax[ei]s|coord)|(?<!support )internal force"
    r"|end force|(?:member|beam|element|frame|bar) force|(?:major|minor|strong|weak)[ -]ax|along the (?:web|flange)"
    r"|schnittgr|schnittkr|stabkr|stabachs|efforts internes|siły wewn"
)
VERTICAL_AXIS = regex(
    r"(?<![\w-])(-?[yz])[ -](?:ax[ie]s?e? |achse )?(?:is |= |points |positive )*(up|down|vertical|nach oben|nach unten)"
    r"(?:wards?)?\b|vertical axis\W+(?:is )?(-?[yz])\b"
)

# Limit states and design situations
ULTIMATE = any_of(
    r"ultimate|factored|bemessungs|design (?:load|value|action|force|reaction|comb)|obliczeniow|расч[её]тн",
    "uls|gzt|elu|slu|sgn|ugt|lrfd|str|equ|geo|msú|рсу",
    r"\b1[.,](?:35|[2456])0? ?[*x×·]? ?\(?(?:[gqwsdl]|lc|lf)",
)
SERVICE = any_of(
    r"serviceab|service (?:load|level|limit|comb|value|reaction)|gebrauchs|quasi[ -]?(?:perm|ständ)|de servicio"
    r"|(?:frequent|rare|häufige|seltene) (?:load |last)?[ck]omb|combina\w+ (?:fr[eé][qc]uent|rar[ae])",
    # RFEM marks its service combinations "S Ch", "S Fr" and "S Qp".
    r"sls|gzg|els|sle|sgu|bgt|asd|msp|^(?:serv|service|frequent|qp)(?=\W?[\di]*(?: combination)?$)|s (?:ch|fr|qp)",
    r"^0[.,]6 ?d ?[+-]|\+ ?0[.,]75 ?\(?l"
    r"|^1[.,]00? ?\*?(?:gk?|dl?)(?: ?\+ ?(?:1[.,]00?|0[.,]\d+) ?\*?[qwsl][kl]?\d?)+(?: combination)?$",
)
UNFACTORED = any_of(
    r"un-?factored|non[ -]?factored|not factored|characteristic|charakterist|caractéristi|caracter[ií]sti|caratteristi"
    r"|karakterist|charakterystyczn|нормативн|χαρακτηριστικ|working (?:load|stress)"
    r"|(?:allowable|permissible) (?:stress|load)|zulässige last|nominal (?:load|value)"
    r"|non (?:pond|major)|sin mayorar|ungewichtet|representatieve|ominais"
    r"|(?:basic|primary|individual|single) load ?cases|primary loads|einzellastf|grundlastf",
    r"char(?=\.|\)|$| ?\d| (?:load|val))|unfact",
    r"标准值|標準值|^(?:[gqws]k\W*(?:(?:and|und) )?)+(?:loads|lasten|values|werte)?$",
)
SPECIAL_SITUATION = any_of(
    r"seism|séism|s[ií]sm|sejsm|earthquake|erdbeb|aardbev|сейсм|σεισμ|brandfall|brandbemess|incendi[eo]\b"
    r"|deprem|slv\b|fire (?:load|design|situation|case|comb|limit|resist)",
    r"eq[xyz]?(?![. ]*\(?\d+\.\d)|^(?:fire|brand)$|(?<=[(+] )fire|(?<=[(+])fire|fire(?=\W*(?:r ?\d|\d|$))",
    # The term E of a combination, as in "1.2D + 1.0E" or "G + 0.3Q + Ex".
    r"地震|\baed\b|(?:\+ ?(?:\d[.,]\d+ ?\*?)?|^(?:uls|elu|gzt|slu|comb?o?) ?\d*[ -]*)(?:e|rs|spec)[xy]\b"
    r"|(?:\d[.,]\d+ ?|[+(] ?|^(?=..? ?\+))[dglqs][kl]? ?[+-] ?(?:\d[.,]\d+ ?\*?)?(?:el?|rs)[xyhv]?\b",
)
# These are too short to mean an earthquake or a fire in a sentence, but do in the name of a combination.
SPECIAL_NAME = any_of(
    "quake|jordskj|jordbäv|jordskæl|maanjär|földreng|zemětř|cutremur|пожар|pożar|požár|palotilan",
    r"fire(?! ?(?:wall|door|escape|truck|engine|tender|pump|pipe|water|main|fight|sprinkler|tank))"
    r"|brand|brann|feu|fuego|fogo|fuoco|seis[xyz]?|sis[xyz]?|rs[xyz]|rei ?\d+",
    r"^e[ -]?[xy][+-]?$",
)
# "Non-seismic" and "no EQ" deny it, but "Seismic no. 3" and "EQ, no live load" do not.
DENIED_SITUATION = regex(r"\b(?:non?|without|ohne)[ -]+[^\W\d_]+")
# The whole of a heading that says what the rows under it are for.
_OF_A_HEADING = r"(?:\W|\d|loads?|cases?|combinations?|design|situations?|uls|table|last\w*|kombination\w*|r\d+)*"
SPECIAL_HEADING = regex(rf"{_OF_A_HEADING}(?:{SPECIAL_SITUATION.pattern}|fire){_OF_A_HEADING}")
STATIC_HEADING = regex(rf"{_OF_A_HEADING}(?:stati[cs]\w*|persistent|fundamental|non-?seismic){_OF_A_HEADING}")
ENVELOPE = any_of(
    "envel|envolv|extrem|umhüll|einhüll|inviluppo|obwiedni|omhull"
    "|obálk|governing|worst|massgebend|огиба|maxim[aeou]|minim[aeou]",
    "env|[fmnpvr]?[xyz]?(?:max|min|maks|макс|мин)[fmnpvr]?[xyz]?",
    "包络|包絡",
)
ONLY_EXTREMES = regex(
    r"(?:(?:max|min)\w*\.? ?)+(?:(?:design|factored|uls|support|base|column) )*"
    r"(?:values|loads|forces|reactions|werte|lasten|kräfte|auflagerkräfte)?(?: ?[(\[].*)?\W*"
)
NOT_CONCURRENT = any_of(
    r"(?:not|non)[ -]?(?:necessarily |act |occur )*(?:concurrent|simultan|co-?exist|coincid|together)"
    r"|nicht (?:gleichzeitig|zugehörig)|non concomitant"
)

# The numbers are not the whole load
SCALED = any_of(
    r"multipl(?:y|ied|ier|iz|iq)|divided? by|thousand|tausend|millier|тыс|умнож|apply (?:\w+ ){0,3}factor"
    r"|(?:to|must) be factored|(?:increas|erhöh|major)\w* (?:\w+ ){0,3}(?:by|um|de) \d",
    anywhere=r"(?:^|[(\[]|(?:values|loads|forces|werte|lasten|kn\w*)\W*)[x×*·] ?(?:10|1[.,]\d|1e)"
    r"|10 ?\^ ?-?\d|\bin 10+ ?k?n\b|\b10[3-6] ?(?:k?n|kg|lb)\b",
)
PER_PART = any_of(
    r"(?:per|each|every|one|je|pro|par|por|na|на) (?:single )?(?:anchor|bolt|rod|stud|fixing|fastener"
    r"|dübel|anker|schraube|cheville|boulon|ancrage|anclaje|perno|kotw|анкер|болт"
    r"|met(?:er|re)\b|mètre|m\b|lfm|foot|ft\b|side|leg\b|seite)"
    r"|half (?:model|structure|of the)"
)
LEFT_OUT = any_of(
    r"not (?:yet )?(?:been )?(?:includ|incl\b|appli|consider)|exclu|excl\b|nicht (?:enthalten|berücksichtigt)"
    r"|non (?:compris|inclu)|no inclu|не учт|does not (?:include|contain)",
    "without|ohne|hors|sans|zonder|bez|без",
)
NOT_CONSIDERED = any_of(r"not (?:yet )?(?:been )?(?:included|considered)|nicht (?:enthalten|berücksichtigt)")
TO_ADD = any_of(
    r"additional|in addition|also (?:carr|take|support|resist|ha[sv])|allow for|superimpose\b|superpos"
    r"|zusätzlich|zuschlag|zuzüglich|addier|überlager|ajouter|añadir|aggiung|dodatkow|добав"
    r"|acts? (?:together|simultan)|combined? with",
    "add|added|plus|extra|zzgl",
)
INCLUDED = any_of(words="incl|includes?|included|including|inkl|inklusive|enthält|enthalten|compris|already")
OFF_THE_PLATE = any_of(
    r"(?:act|acts|acting|applied|given|taken|angreifend|wirken) (?:\w+ ){0,2}\d[\d.,]* ?(?:mm|cm|m|in|ft)\b"
    r"|\d ?(?:mm|cm|m|in|ft) (?:above|below|over|über|unter|from|off|eccentric)"
    r"|(?:underside|bottom|base) of (?:the )?(?:found|footing|pad|pile)|top of (?:the )?(?:column|post)"
    r"|(?:rotated|turned|gedreht) (?:by |um )?\d"
    r"|(?:lever arm|eccentricity|hebelarm|exzentrizität)\W+(?:\w+\W+){0,2}\d",
)
REPEATS = any_of(
    "summar|overview|governing|critical|zusammenfass|übersicht|massgebend|récapitul|resumen", "copy|kopie|copie"
)
WITHDRAWN = any_of(
    r"superseded|obsolete|outdated|out of date|do not use|not (?:valid|to be used)|invalid|withdrawn"
    r"|ungültig|veraltet|überholt|périmé|placeholder|dummy|incomplete|unvollständig"
    r"|to be (?:confirmed|determined|advised|updated)",
    "void|cancell?ed|old (?:revision|version|loads)|tbc|tbd|tba",
)
# Alphabets in which no word above is written, from Armenian to Georgian: such a sentence is not understood at all.
# Nor is a run of accented letters, which is Cyrillic or Greek in a wrong code page.
OTHER_ALPHABET = regex(r"(?:[\u0530-\u10ff]\s?){6}|[ß-öø-ÿ]{5}")
# For text as it was read: a run of unlike signs of Windows-1252, or what a program writes for letters that it has lost.
GARBLED = regex(r"(?!(.)\1\1)[¡-ÿŒœŠšŸŽžƒˆ˜–-›€™]{4}|[?\ufffd]{4}")
