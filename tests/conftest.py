import gc
import math
import os
import sys
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, settings

import anchorbim
from anchorbim.products import registry
from anchorbim.support.collector import collector_paused, collector_seldom

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

CATALOGUES = Path(str(files("anchorbim_catalogs")))
SHARED = Path(__file__).resolve().parents[2] / "shared"
SAMPLES = Path(__file__).resolve().parents[1] / "samples"
# Files with few but long tests. They start first, so that no worker of a parallel run is left alone with them.
LONG = (
    "service/",
    "workbench/test_page",
    "pipeline/",
    "ifc_files/test_samples",
    "reports/test_html",
    "products/",
    "selection/",
    "ifc_find/",
)
ROUND_TRIPS = ("addins", "clients")  # folders of tests/
# Files that share a costly fixture, and so a worker.
TOGETHER = {
    "server": ("tests/service/",),
    "sample": ("tests/ifc_files/test_samples", "tests/reports/test_html", "tests/reports/test_pdf"),
}


@pytest.fixture(scope="session", autouse=True)
def no_workers_for_slow_cases():
    """Or the machine's speed would decide which code a test runs."""
    with patch("anchorbim.workflows.check.parallel.SECONDS_WORTH_A_WORKER", math.inf):
        yield


@pytest.fixture(scope="session")
def shared():
    """Third-party reference data, which the project may not hold."""
    if not SHARED.is_dir():
        pytest.skip("needs the folder `shared` beside the checkout")
    return SHARED


@pytest.fixture(scope="session")
def checked_sample(tmp_path_factory):
    """The sample building's report with its own settings, and the folder of its outputs."""
    out = tmp_path_factory.mktemp("checked")
    inputs = {"loads": SAMPLES / "loads.csv", "settings": SAMPLES / "building.toml"}
    return SimpleNamespace(report=anchorbim.check(SAMPLES / "building.ifc", **inputs, out=out), out=out)


@pytest.fixture(scope="session", autouse=True)
def built_in_catalogues_are_read_once():
    """Each command reads them anew, which would take a quarter of the time of a test that runs one."""
    read, known = registry.read_plugin_family, {}

    def read_once(name, plugin):
        path = plugin.families[name]
        if not path.is_relative_to(CATALOGUES):
            return read(name, plugin)
        if (key := (name, path, plugin.name, plugin.version)) not in known:
            known[key] = read(name, plugin)
        return known[key]

    with patch.object(registry, "read_plugin_family", read_once):
        yield


@pytest.fixture(scope="session", autouse=True)
def installed_plugins_are_loaded_once():
    """Each command loads them anew. That still happens in a test that adds a plugin to the path."""
    find, load, path = registry.entry_points, registry.load_plugins, list(sys.path)
    installed = find(group=registry.GROUP)
    loaded = load(installed)

    def find_once(group):
        return installed if sys.path == path else find(group=group)

    def load_once(points):
        return [replace(plugin) for plugin in loaded] if points is installed else load(points)

    with patch.multiple(registry, entry_points=find_once, load_plugins=load_once):
        yield


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="Fail a test that skips, as when its tools are missing.")


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would start with the files that have the most tests
    # Without cached bytecode, each of the many processes that the tests start would compile the package again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.dont_write_bytecode = False


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadFileScheduling

    class SharingFixtures(LoadFileScheduling):
        def _split_scope(self, nodeid):
            groups = (name for name, files in TOGETHER.items() if nodeid.startswith(files))
            return next(groups, super()._split_scope(nodeid))

    return SharingFixtures(config, log) if config.getvalue("dist") == "loadfile" else None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("no_skips"):
        report.outcome, report.longrepr = "failed", report.longrepr[-1]
    return report


def pytest_collection_modifyitems(config, items):
    named = any(folder in Path(argument.partition("::")[0]).parts for argument in config.args for folder in ROUND_TRIPS)
    if not named and "round_trip" not in config.option.markexpr:
        for item in items:
            if item.get_closest_marker("round_trip"):
                item.add_marker(pytest.mark.skip("needs the tools that .ci/run installs, and `pytest -m round_trip`"))

    def place(item):
        return next((index for index, name in enumerate(LONG) if item.nodeid.startswith(f"tests/{name}")), len(LONG))

    items.sort(key=place)


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What the imports build stays to the end, so the garbage collector need never search it."""
    with collector_paused():
        collected = yield
    gc.freeze()
    return collected


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop():
    with collector_seldom():
        return (yield)
