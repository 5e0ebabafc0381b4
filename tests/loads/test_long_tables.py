"""What a long table repeats is worked out once, and must mean the same as if each row were read alone."""

import random

from anchorbim.loads.read import labels
from anchorbim.records.case import Load
from tests.loads.building import loaded


def test_repeated_places_and_cases_are_read_like_new_ones(tmp_path, monkeypatch):
    chance = random.Random(5)
    places, cases = ["BP1", "BP2", "BP1", "Sum", ""], ["A", "B", "max", "Total", ""]
    tables = []
    for header in ("plate,case,step,N", "node,case,step,FZ [kN]") * 10:
        rows = [
            f"{chance.choice(places)},{chance.choice(cases)},{chance.choice(['', '', 'Max', 'Min'])},{number}"
            for number in range(30)
        ]
        tables.append("\n".join([header, "BP1,A,,1", *rows]))

    def read():
        assigned = (loaded(tmp_path, table, sign="action", up="z") for table in tables)
        return [(each.loads, each.by_plate, each.findings) for each in assigned]

    quickly = read()
    monkeypatch.setattr(labels, "_cells_in", lambda header, roles: lambda cells: object())
    assert quickly == read()


def test_each_load_states_what_its_row_states(tmp_path):
    table = "plate,case,N,Vx,sustained,situation\nBP1,A,1,2,,\nBP1,B,3,4,0.5,\nBP1,C,5,6,,fire\nBP1,D,7,8,,"
    rest = {"vy": 0, "mx": 0, "my": 0, "mz": 0, "at": (0, 0)}
    expected = [
        Load(name="A", n=1, vx=2, **rest),
        Load(name="B", n=3, vx=4, sustained=0.5, **rest),
        Load(name="C", n=5, vx=6, situation="fire", **rest),
        Load(name="D", n=7, vx=8, **rest),
    ]
    loads = loaded(tmp_path, table).loads["BP1"]
    assert [(load, load.model_fields_set) for load in loads] == [(load, load.model_fields_set) for load in expected]
