"""The keys of a case as people read them: in words, and with the unit of their value."""

from anchorbim.support.patterns import regex

_WORDS = {
    "concrete.strength": "concrete strength",
    "concrete.thickness": "concrete thickness",
    "concrete.cracked": "cracked concrete",
    "concrete.dense_reinforcement": "dense reinforcement",
    "concrete.splitting_reinforcement": "reinforcement against splitting",
    "concrete.edge_reinforcement": "edge reinforcement",
    "factors.annex": "national annex",
    "joints": "joints in the concrete",
    "plate.embedded": "plate cast in",
    "plate.grouted": "grout under the plate",
    "plate.hole_clearance": "hole clearance",
    "plate.hole_diameter": "hole diameter",
    "plate.restrained": "plate restrained against rotation",
    "plate.stand_off": "stand-off",
    "product.h_ef": "embedment depth",
    "reinforcement": "supplementary bars",
    "global_id": "GlobalId",
}
_PARTS = {
    **{"loads": "load", "neighbours": "neighbour", "files": "file", "plugins": "plugin", "factors": "partial factor"},
    **{"n": "N", "vx": "Vx", "vy": "Vy", "mx": "Mx", "my": "My", "mz": "Mz", "at": "position"},
    **{"stand_off": "stand-off", "h_ef": "embedment depth", "f_yk": "yield strength", "options": "option"},
    **{"l1": "length in the breakout", "e_s": "distance from the shear", "data_issued": "date of issue"},
    **{"x_min": "at -x", "x_max": "at +x", "y_min": "at -y", "y_max": "at +y", "edges": "edges"},
    **{"gamma_c": "for concrete", "gamma_c_accidental": "for concrete in an accident"},
    **{"gamma_Ms_N_min": "for steel in tension", "gamma_Ms_V_min": "for steel in shear"},
}
_UNITS = {
    **dict.fromkeys(("n", "vx", "vy"), "kN"),
    **dict.fromkeys(("mx", "my", "mz"), "kN·m"),
    **dict.fromkeys(("x_min", "x_max", "y_min", "y_max", "at", "origin", "thin_spot", "stand_off", "weld"), "mm"),
    **dict.fromkeys(("h_ef", "l1", "e_s", "d", "cover"), "mm"),
    **{"f_yk": "MPa", "anchor_stiffness": "kN/mm", "bedding": "N/mm³"},
}
_LENGTHS = frozenset(("thickness", "diameter", "length", "distance", "depth", "width", "height", "displacement"))
_PART = regex(r"(\w+)(?:\[(.*)\])?")  # a name in brackets is the user's, and may hold anything
_SYMBOL = regex(r"(?:[A-Za-z]\d?|gamma|psi\d?|tau|delta)_")


def key_words(path: str) -> str:
    """`plate.hole_diameter` is "hole diameter", and `loads[ULS1].n` is "load ULS1 N". Symbols stay."""
    if path in _WORDS:
        return _WORDS[path]
    return " ".join(f"{_part(key)} {name}".rstrip() for key, name in _PART.findall(path))


def key_unit(path: str) -> str:
    """Of a number under this key. It is empty for a count or a factor."""
    key = path.rpartition(".")[2]
    return _UNITS.get(key) or ("mm" if _LENGTHS.intersection(key.split("_")) else "")


def _part(key: str) -> str:
    return _PARTS.get(key) or (key if _SYMBOL.match(key) else key.replace("_", " "))
