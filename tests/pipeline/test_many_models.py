"""`--each`, here and on a cluster. A plugin makes the trouble, which also shows that plugins load in workers."""

import _thread
import os
import signal
import sys
import threading
import time
from contextlib import contextmanager
from importlib.resources import files as files_of
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock, patch

import psutil
import pytest

from anchorbim.reports import json_report, page_data
from anchorbim.support.workers import QueuedWorker
from anchorbim.workflows.check import isolated, parallel
from tests.pipeline.scene import SAMPLES, Scene, codes, pulled, write
from tests.pipeline.tasks import wait_until
from tests.pipeline.test_workers import is_gone

OUT = Path("anchorbim-results")
OWN_CATALOGUE = (
    (files_of("anchorbim_catalogs") / "w-faz.toml").read_text("utf-8").replace("w-faz", "own").replace("W-FAZ", "Own")
)
SOME_FLEXIBLE = """
defaults.plate_model = "rigid"
rules = [{match.id = "BP1", plate_model = "flexible"}, {match.id = "GP3", plate_model = "flexible"}]
"""
PLUGIN = """
import os, pathlib, time
from anchorbim.plugin import hookimpl

ANCHORBIM_API = 1

@hookimpl
def recognise(text):
    told = pathlib.Path(__file__).with_name("stalled")
    if "CRASH" in text:
        os._exit(9)
    if "STALL" in text and not told.exists():
        told.with_suffix(".part").write_text(str(os.getpid()))
        told.with_suffix(".part").replace(told)
        time.sleep(600)
"""


@pytest.fixture
def stalled(tmp_path_factory, monkeypatch):
    """Installs the plugin, and gives the file in which the first worker to stall leaves its process id."""
    site = tmp_path_factory.mktemp("site")
    (site / "trouble.py").write_text(PLUGIN)
    (info := site / "trouble-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: trouble\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[anchorbim]\ntrouble = trouble\n")
    monkeypatch.syspath_prepend(site)
    yield site / "stalled"
    sys.modules.pop("trouble", None)


def once_stalled(stalled, action):
    def watch():
        wait_until(stalled.exists)
        action(int(stalled.read_text()))

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    return thread


@contextmanager
def ctrl_c_works():
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores the signal
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def in_this_process(function, *arguments, **_):
    return function(*arguments, lambda *_: None)


def files():
    return {path.name: path.read_bytes() for path in OUT.iterdir()}


def test_bad_models_are_reported_and_the_rest_finish_alike_with_any_number_of_workers(check, stalled):
    Scene().plate("A").plate("B").save("in/good.ifc")
    Scene().plate("A", "Crash").save("in/crash.ifc")
    Scene().plate("A", depth=80).save("in/shallow.ifc")
    settings = write("s.toml", '[[rules]]\nmatch.tag = "B"\ncracked = false\n[[rules]]\nmatch.tag = "Z"')
    arguments = ("in", "absent.ifc", "--each", "--loads", pulled("A", n=60), "--settings", settings)
    done = check(*arguments, "--jobs", 3)
    assert done.code == 1 and list(done.results) == ["good.ifc/A", "good.ifc/B", "shallow.ifc/A"]
    messages = {
        code: [f["message"] for f in done.report["findings"] if f["code"] == code] for code in codes(done.report)
    }
    crash, absent = messages["model-not-checked"]
    assert crash.startswith("crash.ifc: the worker process crashed") and absent.startswith("absent.ifc: cannot be read")
    assert [message[:6] for message in messages["rule-matches-nothing"]] == ["Rule 2"]
    outputs = files()
    assert outputs.keys() == {"good.checked.ifc", "shallow.checked.ifc", "report.html", "report.json"}
    assert check(*arguments, "--jobs", 1).out == done.out and files() == outputs


class Patient(QueuedWorker):
    """Waits for its answers, as the sample is verified here before a worker has even started."""

    def answers(self):
        while self.owed or not self._has_started:
            time.sleep(0.01)
            yield from super().answers()


class Crashing(Patient):
    """Ends at its first batch."""

    def __init__(self, function, prepare):
        super().__init__(function, None)

    def send(self, tag, *arguments):
        super().send(tag, *arguments)
        self._link.end()

    def answers(self):
        return QueuedWorker.answers(self) if self._has_started else super().answers()


def test_one_building_gives_the_same_files_with_workers_and_when_they_fail(run, check, monkeypatch):
    settings = write("s.toml", SOME_FLEXIBLE)
    arguments = SAMPLES / "building.ifc", "--loads", SAMPLES / "loads.csv", "--settings", settings
    monkeypatch.setattr(page_data, "SHEETS_IN_A_PACK", 5)
    monkeypatch.setattr(json_report, "INDENTED_UP_TO", 0)
    alone, outputs = check(*arguments, "--jobs", 1), files()
    monkeypatch.setattr(parallel, "BYTES_WORTH_A_WORKER", 1)
    monkeypatch.setattr(parallel, "_BATCH_SIZE", 2)  # so that cases are begun before they get their neighbours
    monkeypatch.setattr(parallel, "QueuedWorker", Patient)
    with patch.object(parallel, "verify", wraps=parallel.verify) as verified_here:
        shared = check(*arguments, "--jobs", 2)
    assert shared.out == alone.out and files() == outputs and verified_here.call_count < len(shared.results) / 2
    assert shared.results["BP1"]["plate_analysis"] and shared.results["GP3"]["plate_analysis"]
    assert shared.results["GP1"]["case"]["neighbours"]
    monkeypatch.setattr(parallel, "QueuedWorker", Crashing)
    lean = run("check", *arguments, "--jobs", 2)  # without `--json -`, the report does not keep the working
    assert files() == outputs and lean.out.partition("Wrote")[0] == alone.err.partition("Wrote")[0]


@pytest.mark.parametrize(("seconds", "workers"), [(0.5, 0), (0.9, 1), (60, 2)])
def test_workers_start_for_a_small_model_only_if_its_cases_are_slow(check, monkeypatch, seconds, workers):
    """The first case's time does not count. At 0.9 s a case, two to three seconds are left: work for two processes."""
    scene = Scene()
    for number, mark in enumerate("ABCDEFG"):
        scene.plate(mark, x=1200 * number)
    clock = SimpleNamespace(perf_counter=count(0, seconds).__next__, sleep=lambda _: None)
    never_ready = Mock(**{"return_value.answers": list, "return_value.takes_calls": False})
    monkeypatch.setattr(parallel, "time", clock)
    monkeypatch.setattr(parallel, "SECONDS_WORTH_A_WORKER", 1)
    monkeypatch.setattr(parallel, "QueuedWorker", never_ready)
    done = check(scene.save(), "--loads", pulled(*"ABCDEFG"), "--jobs", 3)
    assert never_ready.call_count == workers and all(each["utilisation"] for each in done.results.values())


def test_a_model_that_hangs_is_stopped(check, stalled):
    done = check(Scene().plate("A", "Stall").save(), "--each", "--timeout", 0.5)
    assert done.code == 2 and "m.ifc: stopped at the time limit of 0.5 s" in done.err


def test_ctrl_c_ends_the_workers_and_leaves_only_whole_files(check, stalled):
    first, second = Scene().plate("A").save("a.ifc"), Scene().plate("A", "Stall").save("b.ifc")
    once_stalled(stalled, lambda pid: (wait_until((OUT / "a.checked.ifc").exists), _thread.interrupt_main()))
    with ctrl_c_works():
        assert check(first, second, "--each", "--jobs", 1, "--timeout", 60).code == 130
    assert is_gone(int(stalled.read_text()))
    assert files().keys() == {"a.checked.ifc"} and files()["a.checked.ifc"].rstrip().endswith(b"END-ISO-10303-21;")


@pytest.mark.round_trip
@pytest.mark.filterwarnings("ignore")
def test_a_cluster_without_our_files_gives_the_same_outputs_though_a_worker_is_killed(check, stalled, tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    here = Path.cwd()
    os.chdir(tmp_path_factory.mktemp("elsewhere"))  # where none of our relative paths leads to a file
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **options) as cluster:
        os.chdir(here)
        workers = {nanny.pid for nanny in cluster.workers.values()}
        killed = []

        def kill_its_worker(pid):
            (worker,) = (parent for parent in psutil.Process(pid).parents() if parent.pid in workers)
            worker.kill()
            killed.append(worker.pid)

        models = Scene().plate("A", "Stall").save("a.ifc"), Scene().plate("A").save("b.ifc")
        write("own.toml", OWN_CATALOGUE)
        settings = write("s.toml", 'catalogs = "own.toml"\ndefaults.product = "Own S M16"')
        arguments = (*models, "--each", "--loads", pulled("A"), "--settings", settings, "--timeout", 60)
        once_stalled(stalled, kill_its_worker)
        remote = check(*arguments, "--scheduler", cluster.scheduler_address)

        stalled.unlink()  # so the model stalls again, until Ctrl-C ends it on the cluster too
        once_stalled(stalled, lambda pid: _thread.interrupt_main())
        with ctrl_c_works():
            assert check(models[0], "--each", "--out", "other", "--scheduler", cluster.scheduler_address).code == 130
        wait_until(lambda: is_gone(int(stalled.read_text())))
    assert killed and [result["product"]["family"] for result in remote.results.values()] == ["own", "hit-hy-200"]
    outputs = files()
    with patch.object(isolated, "run_in_worker", in_this_process):
        assert check(*arguments).out == remote.out and files() == outputs


@pytest.mark.parametrize("address", ["", "no such://thing"])
def test_an_unusable_scheduler_address_is_refused(check, address):
    pytest.importorskip("distributed")
    done = check(Scene().save(), "--each", "--scheduler", address)
    assert done.code == 2 and done.err.startswith("error: --scheduler")
