import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import anchorbim
from anchorbim.support import startup
from tests.pipeline.scene import Scene, pulled
from tests.pipeline.test_calc import CASE


def test_the_public_names_and_parameters_stay():
    assert anchorbim.__all__ == [
        *("Case", "Finding", "InputError", "Report", "Result", "Revision", "__version__"),
        *("calc", "check", "diff", "read_report", "render", "select"),
    ]
    public = {name: getattr(anchorbim, name) for name in anchorbim.__all__}
    functions = {name: each for name, each in public.items() if inspect.isfunction(each)}
    assert {name: " ".join(inspect.signature(each).parameters) for name, each in functions.items()} == {
        "calc": "cases method plate catalogs",
        "check": "models loads settings catalogs product concrete method joints plate sign combinations only "
        "max_unpacked_mb out progress",
        "diff": "old new",
        "select": "source prices catalogs jobs loads settings concrete joints sign combinations options",
        "read_report": "path",
        "render": "report kind units detail",
    }
    assert not hasattr(anchorbim, "verify")


def test_imports_wait_until_they_are_needed():
    script = (
        "import sys, anchorbim; assert 'pydantic' not in sys.modules;"
        f"assert anchorbim.calc({CASE!a}).exit_code == 0;"
        "assert not {'ifcopenshell', 'jinja2', 'rich', 'fastapi'} & sys.modules.keys()"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_program_that_calls_anchorbim_keeps_its_libraries_as_they_are(monkeypatch):
    monkeypatch.setattr(startup, "import_module", pytest.fail)
    monkeypatch.setattr(startup, "_load_on_first_use", pytest.fail)
    assert startup.import_ifcopenshell_without_parsers() is startup.import_scipy_for_plates.__wrapped__() is None


def test_a_plain_check_leaves_out_what_is_slow_to_import(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    slow = {"lark", "scipy", "psutil", "rich", "charset_normalizer", "python_calamine", "xlsxwriter", "typst"}
    slow |= {"fastapi", "tomlkit", "ifcopenshell.geom", "anchorbim.resolve.bars"}
    arguments = ["check", Scene().plate("A").save(), "--loads", pulled("A"), "--plate", "rigid"]
    script = (
        "import gc, sys; from anchorbim.cli import run;"
        f"sys.argv[1:] = {arguments!a}; assert run() == 0; assert gc.isenabled();"
        f"assert not (imported := {slow} & sys.modules.keys()), imported;"
        "from anchorbim.support.startup import import_scipy_for_plates; import_scipy_for_plates();"
        "import anchorbim.mechanics.flexible_plate.solver; assert not {'unittest', 'scipy.special'} & {*sys.modules};"
        # A plugin may want them.
        "import lark, numpy, scipy.spatial as spatial; numpy.testing.assert_equal(1, 1);"
        "assert spatial.distance.jensenshannon([1, 0], [0, 1], 2) == 1;"
        "assert spatial.transform.Rotation.identity().magnitude() == 0;"
        "tree = spatial.KDTree([[0], [3]]); assert tree.sparse_distance_matrix(tree, 5)[0, 1] == 3"
    )
    done = subprocess.run([sys.executable, "-c", script], check=False, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_check_gives_the_report_of_the_command_and_writes_only_when_asked(check):
    model, loads = Scene().plate("A").save(), pulled("A")
    report = anchorbim.check(model, loads=loads)
    assert {path.name for path in Path().iterdir()} == {model, loads}
    assert anchorbim.render(report, "json").decode() == check(model, "--loads", loads).out
    assert anchorbim.read_report("anchorbim-results/report.json").summary == report.summary
    anchorbim.check([Path(model)], loads=[loads], out="copies")
    assert Path("copies/m.checked.ifc").read_bytes() == Path("anchorbim-results/m.checked.ifc").read_bytes()


def test_only_limits_the_report_and_tells_what_is_no_fastening(run):
    scene = Scene().plate("A").plate("B")
    model, loads, wanted = scene.save(), pulled("A", "B"), scene.plates["B"].global_id
    report = anchorbim.check(model, loads=loads, only=wanted)
    assert ([result.id for result in report.fastenings], report.exit_code) == (["B"], 0)
    assert anchorbim.check(model, loads=loads, only=[wanted, "nothing"]).exit_code == 3


def test_calc_takes_tables_and_cases():
    case = anchorbim.Case(**CASE)
    assert anchorbim.calc(case) == anchorbim.calc(CASE) == anchorbim.calc(iter([case]))
    with pytest.raises(anchorbim.InputError, match="did you mean 'loads'"):
        anchorbim.calc(CASE | {"load": []})
