import pickle

import pytest

from anchorbim.errors import InputError
from anchorbim.records.result import Element
from anchorbim.records.survey import DetectedFastening
from anchorbim.resolve.settings import Match, no_settings, parse_settings
from anchorbim.workflows.check.request import NamedFile, Request, build_request

TEXT = """\
project = "Halle Süd"
[defaults]
concrete = "c 25/30"
[[rules]]
match.mark = 12
cracked = false
"""
PLATE = DetectedFastening(
    id="P-7",
    global_id="0aBcD",
    element=Element(
        model="hall.ifc", ifc_class="IfcPlate", name="Stütze [A]  1", mark="BP12", storey="EG", anchors=("1xyz",)
    ),
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_usual_way_of_saving_gives_the_same_settings(encoding, line_end):
    settings = parse_settings(TEXT.replace("\n", line_end).encode(encoding), "a.toml")
    assert (settings.project, settings.defaults.concrete) == ("Halle Süd", "C25/30")
    assert (settings.rules[0].match.mark, settings.rules[0].cracked) == (("12",), False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("format = 2", "format 2 is not known"),
        ("[default]", "did you mean 'defaults'"),
        ("[defaults]\ncraked = false", "defaults: unknown key 'craked'; did you mean 'cracked'"),
        ('[defaults]\nconcrete = "C25/3"', "did you mean 'C25/30'"),
        ('[defaults]\nproduct = ""', "defaults.product"),
        ('[defaults]\nproduct = {famly = "x"}', "did you mean 'family'"),
        ("[defaults]\nh_ef = true", "defaults: h_ef must be a number"),
        ("[defaults]\ncracked = true\ncracked = false", "line 3.* is given twice"),
        ('[[rules]]\nmatch.name = "a"\n[[rules]]\ncracked = false', "rule 2: match: is missing"),
        ("[[rules]]\nmatch = {}", "rule 1: match: is empty"),
        ("[[rules]]\nmatch.name = []", "rule 1: match.name"),
        ('[[rules]]\nmatch.name = "a"\nexclude = true', "give the reason"),
        ('[[rules]]\nmatch.name = "a"\nexclude = " "', "rule 1: exclude"),
        ('[rules]\nmatch.name = "a"', "double brackets"),
        ('[loads]\nfiles = "C:\\Users\\a.csv"', "write a path with /"),
        ('[loads]\nsign = "up"', "loads.sign"),
    ],
)
def test_a_fault_is_one_line_with_file_place_and_cause(text, message):
    with pytest.raises(InputError, match=f"^a.toml: .*{message}"):
        parse_settings(text.encode(), "a.toml")


@pytest.mark.parametrize("text", ['catalogs = ["acme.toml"]', '[loads]\nfiles = "loads.csv"'])
def test_uploaded_settings_cannot_name_a_file(tmp_path, text):
    for name in ("acme.toml", "loads.csv", "upload"):
        (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match="cannot name files"):
        Request(()).with_settings(NamedFile(tmp_path / "upload", "a.toml"), allow_paths=False)


def test_paths_start_from_the_settings_file_and_add_to_the_options(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/a.csv").touch()
    (tmp_path / "s.toml").write_text("[loads]\nfiles = ['tables\\a.csv']")
    given = [tmp_path / "b.csv", tmp_path / "tables/../tables/a.csv"]
    request = build_request([tmp_path / "m.ifc"], given, [], tmp_path / "s.toml")
    assert [file.path for file in request.loads] == [tmp_path / "tables/a.csv", tmp_path / "b.csv"]
    assert pickle.loads(pickle.dumps(request)) == request


@pytest.mark.parametrize(
    ("match", "fits"),
    [
        ({"name": "STÜTZE [a] ?"}, True),
        ({"name": "Stütze"}, False),
        ({"mark": "BP1"}, False),
        ({"mark": ["X", "bp1*"]}, True),
        ({"mark": "BP*", "storey": "OG"}, False),
        ({"type": "IfcPlate", "storey": "EG", "model": "hall*", "id": "P-7"}, True),
        ({"tag": "*"}, True),
        ({"tag": "?*"}, False),
        ({"global_id": "0aBcD"}, True),
        ({"global_id": "1xyz"}, True),
        ({"global_id": "0abcd"}, False),
    ],
)
def test_matching(match, fits):
    assert Match(**match).fits(PLATE) is fits


def test_each_entry_of_a_list_must_match_something():
    assert Match(mark=["BP1*", "BP21"], global_id=["1xyz", "2xyz"]).idle([PLATE]) == [
        "global_id = '2xyz'",
        "mark = 'BP21'",
    ]
    assert Match(mark="BP12", storey="OG").idle([PLATE]) == ["mark = 'BP12', storey = 'OG'"]
    assert Match(mark="BP12").idle([PLATE]) == []


def test_a_folder_stands_for_its_models_but_not_for_their_checked_copies(tmp_path):
    for name in ("b.IFC", "a.ifc", "a.checked.ifc", "c.checked.ifc", "d.ifczip", "._a.ifc", "notes.txt"):
        (tmp_path / name).touch()
    names = [model.name for model in build_request([tmp_path, tmp_path / "a.ifc"], [], [], None).models]
    assert names == ["a.ifc", "b.IFC", "c.checked.ifc", "d.ifczip"]


def test_models_that_would_share_an_output_get_names_of_their_own(tmp_path):
    paths = [tmp_path / name for name in ("x/m.ifc", "y/M.ifc", "m-2.ifc", "m.ifczip")]
    names = [model.name for model in build_request(paths, [], [], None).models]
    assert names == ["m.ifc", "M-3.ifc", "m-2.ifc", "m-4.ifczip"]


def test_no_settings_are_those_of_a_file_that_states_nothing():
    assert no_settings() == parse_settings(b"format = 1", "a.toml") and not no_settings().model_dump(exclude_unset=True)
