import re
import shlex
import shutil
from pathlib import Path

import pytest

import unjam
from public_data import DATA, needs_data
from unjam._cli.options import cure_files

EXAMPLES = Path(__file__).parents[3] / "examples"
RING = "source,target\na,b\nb,c\nc,d\nd,e\ne,a\ne,spur\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ring.csv").write_text(RING)


def cure_and_audit(cli, *words):
    """Runs the audit command that `regulate` gives."""
    answer = cli("regulate", *words, "--time-limit", 3, "--json")
    assert answer.status == 0, answer
    assert all(Path(name).is_file() for name in answer.json["written"])
    assert cli(*shlex.split(answer.json["audit_command"])[1:]).status == 0
    return answer.json


@pytest.mark.parametrize("name", ["out.json", "out.graphml", "out.csv", "my out.tsv"])
def test_our_own_formats(cli, name):
    answer = cure_and_audit(cli, "ring.csv", "-p", 4, "--parking", "none", "-o", name)
    assert (len(answer["one_way"]), answer["mutexes"]) == (5, [["e", "spur"]])
    assert len(answer["written"]) == (1 if name.endswith(("json", "graphml")) else 2)
    assert len(unjam.load(name).one_way_edges) == 5


def test_an_edge_list_is_given_the_lengths_that_the_routes_had(cli):
    arcs, points = (
        [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (2, 5), (5, 0)],
        [(0, 0), (1, 0), (1, 1), (0.6, 1), (0, 0.5)],
    )
    unjam.save(unjam.Layout.from_edges(arcs, directed=True, coordinates=[*points, (50, 50)]), "site.json")
    cure_and_audit(cli, "site.json", "-p", 4, "--stations", 0, 2, "--parking", "none", "-o", "out.csv")


def test_a_grid(cli):
    Path("loop.map").write_text("type octile\nheight 3\nwidth 3\nmap\n...\n.@.\n...\n")
    cure_and_audit(cli, "loop.map", "-p", 7, "--parking", "none", "-o", "out.json")
    cure_and_audit(cli, "loop.map", "-p", 7, "--parking", "none", "-o", "out.csv")
    cure_and_audit(cli, "loop.map", "-p", 2, "--controller", "rerouting", "-o", "out.map")
    answer = cli("regulate", "loop.map", "-p", 7, "--parking", "none", "-o", "lanes.map")
    assert answer.status == 2
    assert "Make these lanes one-way" in answer.out
    assert not Path("lanes.map").exists()


def test_a_site_file_stays_in_its_format(cli):
    answer = cure_and_audit(cli, EXAMPLES / "plant.xml", EXAMPLES / "plant_orders.csv", "-o", "out.xml")
    assert len(unjam.load("out.xml").rules.mutexes) == len(answer["mutexes"]) + len(
        unjam.load(EXAMPLES / "plant.xml").rules.mutexes
    )


def test_an_input_is_replaced_only_when_asked(cli):
    question = ("regulate", "ring.csv", "-p", 4, "--parking", "none", "-o", "ring.csv")
    assert "--overwrite" in cli(*question).err
    assert Path("ring.csv").read_text() == RING
    cure_and_audit(cli, *question[1:], "--overwrite")
    again = cli("regulate", "ring.csv", "-p", 4, "--rules-file", "ring.rules.yaml", "-o", "ring.tsv")
    assert (again.status, "--overwrite" in again.err) == (2, True)
    Path("orders.csv").write_text("start,goal\na,c\n")
    assert cli("regulate", "ring.csv", "orders.csv", "-o", "orders.csv").status == 2


def test_nothing_is_written_without_a_cure(cli):
    answer = cli("regulate", "ring.csv", "-p", 5, "--parking", "none", "-o", "out.json")
    assert answer.status == 1
    assert "There is one for 4 robots. More is impossible" in answer.out
    assert "was not written" in answer.err
    assert not Path("out.json").exists()


def test_nothing_is_written_that_fails_the_audit_when_read_back(cli, monkeypatch):
    monkeypatch.setattr(cure_files, "load", lambda _: unjam.load("ring.csv"))
    answer = cli("regulate", "ring.csv", "-p", 4, "--parking", "none", "-o", "out.csv")
    assert (answer.status, "does not pass the audit" in answer.err) == (2, True)
    assert [path.name for path in Path().iterdir()] == ["ring.csv"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [((), "give -p N"), (("-p", 2, "-o", "out.xml"), "must end with"), (("-p", 2, "-o", "no/out.csv"), "folder")],
)
def test_bad_input(cli, words, cause):
    answer = cli("regulate", "ring.csv", *words)
    assert (answer.status, answer.out, cause in answer.err) == (2, "", True)


@needs_data
@pytest.mark.parametrize(
    ("site", "orders", "mutex"),
    [("01_trunk.xml", "01_robots.csv", "W T1 T2 T3 E"), ("03_spur.csv", "03_robots.csv", "fork mouth sink")],
)
def test_reported_jams(cli, site, orders, mutex):
    cases = DATA / "fleet_cases"
    answer = cure_and_audit(cli, cases / site, cases / orders, "-o", site)
    assert (answer["mutexes"], answer["one_way"], answer["no_parking"]) == ([mutex.split()], [], [])


@needs_data
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("rmf_building/office.building.yaml", "-p 6"),
        ("rmf_building/hotel.building.yaml", "-p 3 --fleet 0 --parking none --controller fixed-routes"),
        ("rmf_nav/office_nav.yaml", "-p 4 --parking none --controller fixed-routes"),
        ("nav2_geojson/depot_graph.geojson", "-p 8 --parking none"),
        ("opentcs/aodon_g2.xml", "-p 5 --parking none --largest"),
        # Its block claims envelopes, and so needs a second.
        ("opentcs/Demo-01_v7.xml", "-p 8 --parking none"),
    ],
)
def test_public_files(cli, name, words):
    cure_and_audit(cli, shutil.copy(DATA / name, "."), *words.split(), "-o", Path(name).name, "--overwrite")


def test_the_detour_that_is_suggested_can_be_asked_for(cli):
    question = ["ring.csv", "-p", 4, "--parking", "none", "--max-detour"]
    answer = cli("regulate", *question, 1.1, "-o", "out.json")
    assert (answer.status, Path("out.json").exists()) == (1, False)
    suggested = re.search(r"With a detour of up to ([\d.]+) ", answer.out)[1]
    assert 1.1 < cure_and_audit(cli, *question, suggested, "-o", "out.json")["detour"] <= float(suggested)
    for bad, cause in [(0.2, "1 or more"), (0, "1 or more"), ("nan", "finite")]:
        answer = cli("regulate", *question, bad)
        assert (answer.status, cause in answer.err) == (2, True)
