"""The Python package, as its users meet it."""

import doctest
import json
import os
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import corbel
from program import EXAMPLES, PNG, PROGRAM, ROOM, WALL_VOLUME, run

TOKEN = "a-token-for-the-tests"


def enclosed(mesh: corbel.Mesh, rows: slice = slice(None)) -> float:
    return float(np.linalg.det(mesh.positions[mesh.triangles[rows]]).sum() / 6)


def test_the_report_is_the_programs(room: corbel.Project, tmp_path: Path) -> None:
    room.set("east", height=1.5)
    assert room.report() == json.loads(run("report", tmp_path / "room.corbel", "--json"))
    assert [element["mark"] for element in room.elements(faulty=True)] == ["door"]


def test_meshes_enclose_the_walls_where_they_stand(room: corbel.Project) -> None:
    assert sum(map(enclosed, room.meshes(kind="wall"))) == pytest.approx(WALL_VOLUME)
    north = room.mesh("north").positions
    assert np.allclose([north.min(0), north.max(0)], [[-0.1, 3.9, 0], [6.1, 4.1, 3]])
    window = room.mesh("window")
    assert {part.slot for part in window.parts} == {"frame", "glass"}
    volumes = [enclosed(window, part.triangles) for part in window.parts]
    assert min(volumes) > 0
    assert sum(volumes) == pytest.approx(room.element("window")["volume"])


def test_faces_and_distances(room: corbel.Project) -> None:
    (inner,) = room.faces("west", facing=(1, 0, 0))
    assert room.resolve(inner["reference"])["found"] == [inner]
    assert room.distance(inner["reference"], "east")["distance"] == pytest.approx(5.8)
    assert len(room.edges("west", along=(0, 0, 1))) == 4


def test_numpy_values_and_any_text_go_in_as_they_are(room: corbel.Project) -> None:
    name = 'Mur "é" 壁\n\\'
    room.set("north", name=name, end=np.array([1, 4]), height=np.float32(2.5))
    params = room.element("north")["params"]
    assert (params["name"], params["end"], params["height"]) == (name, [1, 4], 2.5)


@pytest.mark.parametrize(
    ("params", "code"),
    [
        ({"width": 9}, "does_not_fit"),
        ({"host": "nowhere"}, "unknown_element"),
        ({"width": float("nan")}, "invalid_parameter"),
        ({"name": "\ud800"}, "invalid_parameter"),
        ({"width": object()}, "invalid_parameter"),
    ],
)
def test_a_refusal_carries_its_code_and_changes_nothing(
    room: corbel.Project, params: dict[str, object], code: str
) -> None:
    before = room.report()
    with pytest.raises(corbel.Refusal) as caught:
        room.set("window", **params)
    assert caught.value.code == pickle.loads(pickle.dumps(caught.value)).code == code
    assert room.report() == before


def test_opening_and_making_files(tmp_path: Path) -> None:
    path = tmp_path / "a.corbel"
    with pytest.raises(corbel.Refusal, match="io_failed"):
        corbel.open(path)
    with corbel.new(path) as project:
        assert [level["elevation"] for level in project.status()["levels"]] == [0, 3]
    with pytest.raises(corbel.Refusal, match="closed"):
        project.status()
    with pytest.raises(corbel.Refusal, match="file_exists"):
        corbel.new(path)
    assert os.listdir(tmp_path) == ["a.corbel"]


def test_the_timeline(room: corbel.Project, tmp_path: Path) -> None:
    step = room.history()[-1]["step"]
    room.name_version("tender")
    room.set("plain", thickness=0.4)
    (change,) = room.diff("tender")
    assert change["params"] == [{"name": "thickness", "before": 0.2, "after": 0.4}]
    assert change["id"] in json.dumps(room.explain("south"))
    room.branch(tmp_path / "early.corbel", step - 2)
    with corbel.open(tmp_path / "early.corbel") as early:
        assert early.measure(kind="wall")["volume"] == pytest.approx(20 * 3 * 0.2)
    room.rollback("tender")
    assert room.measure(kind="wall")["volume"] == pytest.approx(WALL_VOLUME)
    room.undo()
    assert room.measure(kind="wall")["volume"] == pytest.approx(2 * WALL_VOLUME)


def test_a_branch_merges_back_and_tells_what_lost(room: corbel.Project, tmp_path: Path) -> None:
    room.branch(tmp_path / "option.corbel")
    room.set("north", height=4)
    with corbel.open(tmp_path / "option.corbel") as option:
        option.delete("window")
        option.set("north", height=5)
    (restore,) = room.merge(tmp_path / "option.corbel")
    assert room.elements(kind="window") == []
    kept = room.element("north")["params"]["height"]
    room.apply(restore)
    assert {kept, room.element("north")["params"]["height"]} == {4, 5}


def test_an_export_comes_back(room: corbel.Project, tmp_path: Path) -> None:
    room.export(tmp_path / "room.ifc")
    with corbel.new(empty=True) as other:
        other.import_file(tmp_path / "room.ifc")
        assert other.measure(kind="wall")["volume"] == pytest.approx(WALL_VOLUME)


def test_a_snapshot_shows_what_passes_its_filter(room: corbel.Project, tmp_path: Path) -> None:
    floor = room.snapshot(kind="floor")
    room.delete("plain")
    room.export(tmp_path / "floor.png")
    assert floor.startswith(PNG)
    assert (tmp_path / "floor.png").read_bytes() == floor


def test_threads_share_a_project_and_projects_share_nothing() -> None:
    with ThreadPoolExecutor(4) as threads:
        projects = list(threads.map(lambda _: corbel.new(empty=True), range(2)))
        levels = range(40)
        list(threads.map(lambda n: projects[n % 2].create("level", elevation=n), levels))
    for parity, project in enumerate(projects):
        found = [level["elevation"] for level in project.status()["levels"]]
        assert found == list(levels[parity::2])


FORKING = """
import corbel, multiprocessing, sys
def work(_):
    try:
        inherited.status()
    except corbel.Refusal as refusal:
        own = corbel.new(empty=True)
        own.run(sys.argv[1])
        return refusal.code, own.measure(where={"length": 6})["count"]
inherited = corbel.new(empty=True)
inherited.run(sys.argv[1])
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(work, [0]))
"""


def test_a_forked_process_opens_projects_of_its_own() -> None:
    assert run("-c", FORKING, ROOM, program=sys.executable).strip() == "[('closed', 2)]"


INTERRUPTING = """
import corbel, os, signal, threading, time
project = corbel.open("a.corbel", create=True)
def interrupt():
    while not os.path.exists("a.corbel-journal"):
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, daemon=True).start()
try:
    project.apply([{"op": "create", "kind": "level", "params": {"elevation": 0}}] * 50_000)
except KeyboardInterrupt:
    print(project.status()["counts"])
"""


def test_ctrl_c_rolls_commands_back(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    assert run("-c", INTERRUPTING, program=sys.executable).strip() == "{}"


def test_a_room_passes_changes_on(room: corbel.Project, tmp_path: Path) -> None:
    serve = [PROGRAM, "serve", tmp_path / "rooms", "--listen", "127.0.0.1:0", "--token", TOKEN]
    with subprocess.Popen(serve, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = server.stderr.readline().split()[-1].replace("ROOM", "house")
            with corbel.open(tmp_path / "room.corbel", room=address, token=TOKEN) as ours:
                ours.delete("door")
            with pytest.raises(corbel.Refusal, match="access_denied"):
                corbel.open(tmp_path / "theirs.corbel", room=address, token="")
            with corbel.open(tmp_path / "theirs.corbel", room=address, token=TOKEN) as theirs:
                assert theirs.report() == room.report()
                assert theirs.elements(kind="door") == []
        finally:
            server.kill()


def test_the_manuals_code_runs(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    assert doctest.testmod(corbel) == (0, 2)
    manual = (EXAMPLES.parent / "docs/automation.md").read_text()
    monkeypatch.chdir(tmp_path)
    run(
        "-c", "".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), program=sys.executable
    )
    assert (tmp_path / "shed.ifc").exists()


def test_a_backup_that_replaces_an_open_file_gets_its_steps_with_a_warning(
    room: corbel.Project, tmp_path: Path
) -> None:
    file = tmp_path / "room.corbel"
    backup = file.read_bytes()
    room.create("level", "first", elevation=3)
    file.write_bytes(backup)
    with pytest.warns(RuntimeWarning, match="was replaced by another copy"):
        room.create("level", "second", elevation=6)
    with corbel.open(file) as reopened:
        assert {"first", "second"} <= {it["mark"] for it in reopened.elements(kind="level")}
