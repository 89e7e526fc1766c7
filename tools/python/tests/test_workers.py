"""OpenCascade runs in worker processes, which do not run the user's program."""

import shutil
import sys
from pathlib import Path

import pytest

import corbel
from program import run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it finds children in /proc")

START = """
import math, multiprocessing, os, pathlib, sys

def children():
    ids = []
    for status in pathlib.Path("/proc").glob("[0-9]*/stat"):
        try:
            if status.read_text().rsplit(")")[-1].split()[1] == str(os.getpid()):
                ids.append(status.parent.name)
        except OSError:
            pass
    return ids

def build(height):
    with corbel.new(empty=True) as project:
        level = project.create("level", elevation=0)
        points = {"a": [0, 0], "b": [1, 0], "c": [0, height]}
        curves = {a + b: {"line": [a, b]} for a, b in ("ab", "bc", "ca")}
        half = project.create("sketch", level=level, points=points, curves=curves)
        cone = project.create("revolve", sketch=half, axis="ca", degrees=360)
        assert math.isclose(project.element(cone)["volume"], math.pi * height / 3, rel_tol=1e-6)
    return children()

print("started")
"""


def output(folder: Path, script: str) -> list[str]:
    (folder / "script.py").write_text(START + script)
    return run(folder / "script.py", program=sys.executable).split()


def test_one_worker_serves_every_project(tmp_path: Path) -> None:
    script = "import corbel\nprint(len(children()), len(build(1)), build(2) == build(3))"
    assert output(tmp_path, script) == ["started", "0", "1", "True"]


FORKING = """
import corbel
before = build(1)
sys.stdout.flush()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(len(pool.apply(build, [2])))
print(build(3) == before)
"""


def test_a_forked_process_has_a_worker_of_its_own(tmp_path: Path) -> None:
    assert output(tmp_path, FORKING) == ["started", "1", "True"]


def test_an_app_that_embeds_python_is_not_started_again(tmp_path: Path) -> None:
    script = "sys.executable = '/bin/false'\nimport corbel\nprint(len(build(1)))"
    assert output(tmp_path, script) == ["started", "0"]


def test_a_package_that_is_removed_while_in_use_still_builds(tmp_path: Path) -> None:
    shutil.copytree(Path(corbel.__file__).parent, tmp_path / "corbel", symlinks=True)
    script = "import corbel\nos.remove(corbel._native.__file__)\nprint(len(build(1)))"
    assert output(tmp_path, script) == ["started", "0"]
