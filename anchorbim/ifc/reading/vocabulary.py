"""What names say, in the languages of the exporters' users. Words are evidence; geometry decides."""

import re
import unicodedata
from enum import Flag, auto
from functools import lru_cache
from typing import Literal

from anchorbim.records.strength_names import read_strength
from anchorbim.support.patterns import regex

Substance = Literal["concrete", "lightweight", "masonry", "timber", "grout", "screed", "soft", "steel", "unknown"]


class Hint(Flag):
    NONE = 0
    ANCHOR = auto()
    FASTENER = auto()
    FITTING = auto()
    LIFTING = auto()
    WOOD_SCREW = auto()
    REINFORCEMENT = auto()
    SHEAR_STUD = auto()
    STEEL_PART = auto()
    BASE_PLATE = auto()
    CAST_IN_PLATE = auto()
    TEMPLATE = auto()
    HOLLOW_CORE = auto()
    SANDWICH = auto()


def _unaccented(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.replace("ł", "l").replace("æ", "ae"))
    return unicodedata.normalize("NFC", "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f"))


def _plain(text: str) -> str:
    """Lower case, without accents, with spaces for punctuation."""
    return re.sub(r"[\s_:,;()-]+", " ", _unaccented(text[:300].casefold())).strip()


def _any_of(words: str) -> re.Pattern[str]:
    """A pattern for any of the words. `_` stands for an optional space, `<` and `>` for the ends of a word."""
    spelling = str.maketrans({"<": "(?<![a-z])", ">": "(?![a-z])", "_": " ?"})
    return regex("|".join(_unaccented(words).split()).translate(spelling))


_ANCHOR = (
    "anchor anker ancr ancla ancor chumbador kotw kotv ankar ankkur dubel dyubel cheville"
    " tassell tirafond анкер 锚 アンカー"
)
_HINTS = {
    Hint.ANCHOR: _any_of(
        _ANCHOR + " holding_down hold_down <hd_bolt <[jl]_bolt foundation_bolt fundament(schraub|bolt|bout)"
        " betonschr concrete_screw scellement peruspultti grundskruv фундаментн"
    ),
    Hint.FASTENER: _any_of(
        "bolt bout> schraub screw schroef boulon bullon tornillo perno <stud <rod> gewinde draadeind болт"
        " <vis> <vit[ei]> parafuso skru[ve] sruba sroub ruuvi pultti <bult> винт"
    ),
    Hint.FITTING: _any_of(
        "washer <nuts?> scheibe mutter <moer (<|sluit|veer|carrosserie)ring> rondell ecrou arandela tuerca <dado>"
        " podkladk nakretk шайб гайк"
    ),
    Hint.LIFTING: _any_of(
        "lifting lifter hijs transport_an[ck] kugelkopf abhebe <hebe levage sollevament izado elevacion lyft nosto"
        " recess_former строповоч монтажная"
    ),
    Hint.WOOD_SCREW: _any_of(
        "<lag_(screw|bolt) wood_screw coach_screw timber_screw holzschraub houtdraa houtschroef tire_fond"
    ),
    Hint.REINFORCEMENT: _any_of(
        "rebar reinforc bewehr wapening armatur zbrojen starter <stek <dowel stud_rail punching dubelleiste"
        " durchstanz арматур"
    ),
    Hint.SHEAR_STUD: _any_of("shear_(stud|connector) verbunddubel deuvel"),
    Hint.STEEL_PART: _any_of(
        "plate platte plaat platine piastra placa bracket konsol angle winkel <hoek holder halter shoe schuh <clip"
        " connect support drager"
    ),
    Hint.BASE_PLATE: _any_of(
        "base_plate fuss_platte grund_platte voet_plaat platine plaque_d._(assise|base) placa_(de_)?base"
        " piastra_(di_)?base fotplat fodplade pohjalevy blacha_podstaw column_base опорная_пл"
    ),
    Hint.CAST_IN_PLATE: _any_of(
        "<embed(ded|ment)?_plate <embed> cast_in_plate fastening_plate einbau_platte schweissgrund"
        " ingiet_(stuk>|plaat) instort_plaat ingjutning kiinnityslevy <welda закладн 埋件"
    ),
    Hint.TEMPLATE: _any_of("template schablone model_plaat <mal> gabarit plantilla <dima> szablon шаблон кондуктор"),
    Hint.HOLLOW_CORE: _any_of(
        "hollow_core hohl(diele|platte|decke|korper) kanaalpla welfsel gewelf alveol ontelo"
        " haldack huldaek hulldekk пустот (metal|steel|composite)_deck verbund_decke staalplaat_beton"
        " waffle bubble_deck cobiax"
    ),
    Hint.SANDWICH: _any_of("sandwich"),
}

_CONCRETE = _any_of(
    "concret <conc> beton hormig calcestruzz <cls> betao betong zelbet <stb>"
    " precast бетон <жб> 混凝土 コンクリート 콘크리트"
)
_LW = r"<(s?lwt?>|l\.w>\.?|l/w>)"  # lightweight, as US drawings write it; they also give it as below 135 pcf
# The first match counts, so "concrete masonry" is masonry and "Betonstahl" is steel.
_BEFORE_CLASS: dict[Substance, re.Pattern[str]] = {
    "lightweight": _any_of(
        r"light_weight liteweight <lw_c <slwc> <lwac> <(lt\.?|light)_wt <light_conc"
        rf" (conc.*[^a-z]|[pk]si_|\d000_){_LW} {_LW}_(conc|\d000|[\d.]+_ksi) (^|[^\d.])(9\d|1[0-2]\d|13[0-4])_pcf"
        " aerated autoclav <aac> cellul?a(r|ire) celular foam(ed)?_con <lc_[0-9]+/ alleggerit"
        " (poren|gas|leicht|schaum|cellen|licht|schuim|latt|kevyt|let)_beton beton_leger ytong"
        " газобетон пенобетон керамзит"
    ),
    "screed": _any_of("screed estrich dekvloer <chape> massetto recrecido wylewk avjamning стяжк"),
    "masonry": _any_of(
        "masonry brick block_(work|wall) <cmu> mauerwerk ziegel kalksand kalkzand metselwerk baksteen betonstein"
        " maconnerie brique parpaing ladrillo mamposteria muratura laterizi alvenaria tegelsten cegla natural_stone"
        " naturstein sandstone limestone granite кирпич кладк 砖"
    ),
    "steel": _any_of(
        "beton_sta(h|a)l reinforc(ing|ement)_(steel|bar) ^rebar bolt screw schraub <rods?> <anchors?> anker> washer"
    ),
    "grout": _any_of("grout mortar mortel mortier mortero <malta> verguss ondersabel <resin epoxy подливк раствор"),
}
_AFTER_CLASS: dict[Substance, re.Pattern[str]] = {
    "timber": _any_of(
        "timber wood lumber glulam <clt> <lvl> <osb> <gl_[23][0-9] <c(14|18|22|24|27)$ holz"
        " hout <bois> madera legno drewno <bsh> <kvh> <mdf> (chip|particle)_board spanplatte дерев древес"
    ),
    "soft": _any_of(
        "insulat damm isolat isolier isolant <isol> aislam <[ex]ps> <pir> <pur?> polysty styro"
        " (mineral|stone|rock|glass)_wool утеплит"
        " rubber gummi neopre epdm elastomer <pvc> plastic kunststof nylon membran bitum asphalt <foil folie"
        " laminate> melamin fib(re|er)_cement faserzement"
        " gypsum gips plaster <putz <tiles?> fliese carpet <paint> <look> optik"
    ),
}
# These describe a concrete as often as they name another material.
_LOOSE = _any_of("glass> <glas> <soil> <earth> gravel <sand> <air> luchtspouw luftschicht porcelain cerami kerami")
_STONE = _any_of("<stone> marble marmor granit")
_BLOCKS = _any_of("<blocks?> <blok(ken)?>")
_STEEL = _any_of(
    "steel stahl staal acier acero acciaio <aco> <stal> teras metal alumin <iron> inox <rvs> galvani сталь 钢"
    " <s_[2-6][0-9][05] <a_(36|53|307|325|490|500|572|992)(?![0-9]) f_1554 <st_(37|52)"
    " <q[23][0-9]5 <c[23][45]5 <b_500"
)
_LIGHT_METAL = _any_of("alumin <alu> copper kupfer koper cuivre brass messing алюмин 铝")
_STAINLESS = _any_of("stainless <inox <rvs> edelstahl rostfri rostfrei roestv nirosta <aisi <sus> нерж 不锈")
_WEAK_METAL = _any_of(
    "<en_aw <al_?mg <60(05|6[013]|82)_t[456] bronz cast_iron gusseisen gietijzer <fonte> ^(zinc|zink)$ <s_(185|195|220)"
    " <st_33 <fe_310 <q_(195|215) <dx_5[1-4]_d <d[cd]_[01][1-6](?![0-9]) <a_(283|653|1008|1011)(?![0-9]) <ss_330"
)
THREAD = regex(r"(?<![A-Za-z0-9])[MМ] ?(\d{1,2})(?!\d)")  # M16, with a Latin or a Cyrillic M
_CLASS = regex(r"(?<![a-z0-9])r?[cс] ?\d{1,3} ?[/ ] ?\d{2,3}(?!\d)")
_BARE_GRADE = regex(r"[cbсв] ?\d\d([.,]5)?( .*)?|.*\d ?[pk]si")


@lru_cache(maxsize=1 << 14)
def hints(text: str) -> Hint:
    plain = _plain(text)
    found = Hint.NONE
    for hint, pattern in _HINTS.items():
        if pattern.search(plain):
            found |= hint
    return found


@lru_cache(maxsize=1 << 14)
def substance(text: str, *, is_material: bool = True) -> Substance:
    """A bare grade such as C30 or B25 counts only as a material's name: as an element's it is a mark."""
    plain = _plain(text)
    word = _first_match(_BEFORE_CLASS, plain)
    if not word and _CLASS.search(plain) and (reading := read_strength(text)) and ("/" in plain or not reading.note):
        return "concrete"
    if word := word or _first_match(_AFTER_CLASS, plain):
        coated = word in ("grout", "soft") and _STEEL.search(plain)  # "steel, epoxy coated", or "STEEL/NEOPRENE"
        return "unknown" if coated else word
    if is_material and _BLOCKS.search(plain):
        return "masonry"
    if _CONCRETE.search(plain):
        return "concrete"
    if _STEEL.search(plain):
        return "steel"
    if is_material and _STONE.search(plain):
        return "masonry"
    if is_material and _LOOSE.search(plain):
        return "soft"
    return "concrete" if is_material and _BARE_GRADE.fullmatch(plain) and read_strength(text) else "unknown"


@lru_cache(maxsize=1024)
def is_light_metal(text: str) -> bool:
    """Metals for facades and trim, which are rarely used for a structural fixture."""
    return bool(_LIGHT_METAL.search(_plain(text)))


@lru_cache(maxsize=1024)
def is_weak_metal(text: str) -> bool:
    """Light metals, cast iron, and steels below S235. "Steel, aluminium coated" is none of them."""
    plain = _plain(text)
    is_coated_steel = re.search("steel|stahl|staal|acier", plain) and re.search("coat|paint|zinc|zink|ini[sz]ed", plain)
    return bool(_WEAK_METAL.search(plain) or (_LIGHT_METAL.search(plain) and not is_coated_steel))


def is_stainless(text: str) -> bool:
    return bool(_STAINLESS.search(_plain(text)))


def is_paint(text: str) -> bool:
    """A coat says nothing of what is under it."""
    return "paint" in text.casefold()


@lru_cache(maxsize=1 << 14)
def says_concrete(text: str) -> bool:
    """Whether a word or a full class says so, rather than a bare grade that timber has too."""
    plain = _plain(text)
    return bool(_CONCRETE.search(plain) or _CLASS.search(plain))


def _first_match(patterns: dict[Substance, re.Pattern[str]], plain: str) -> Substance | None:
    return next((name for name, pattern in patterns.items() if pattern.search(plain)), None)
