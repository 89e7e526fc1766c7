"""`corbel mcp`, through the official client."""

import base64
import json
import sys
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from mcp import Client, StdioServerParameters

from program import EXAMPLES, PNG, PROGRAM, ROOM, WALL_VOLUME, commands, contents, run

pytestmark = pytest.mark.anyio


def client(file: Path, mode: str = "auto") -> Client:
    server = StdioServerParameters(command=PROGRAM, args=["mcp", str(file)])
    return Client(server, mode=mode, read_timeout_seconds=240)


async def test_an_agent_builds_a_room_and_gets_its_picture(tmp_path: Path) -> None:
    async with client(tmp_path / "a.corbel") as agent:
        built = await agent.call_tool("apply", {"commands": commands(ROOM)})
        assert built.structured_content["created_count"] == 12
        report = await agent.call_tool("report", {"kind": "wall"})
        walls = json.loads(report.content[0].text)["elements"]
        assert sum(wall["volume"] for wall in walls) == pytest.approx(WALL_VOLUME)
        pictures = set()
        for view in ["iso", "top", "front", "right"]:
            snapshot = await agent.call_tool("snapshot", {"view": view})
            assert snapshot.structured_content is None
            image = snapshot.content[0]
            picture = base64.b64decode(image.data)
            assert (image.mime_type, picture[:8]) == ("image/png", PNG)
            assert len(picture) < 100_000
            pictures.add(picture)
        assert len(pictures) == 4


@pytest.mark.parametrize("mode", ["auto", "legacy"])
async def test_a_refusal_is_a_result_with_its_code(tmp_path: Path, mode: str) -> None:
    too_wide = {"op": "set", "element": "window", "params": {"width": 9}}
    async with client(tmp_path / "a.corbel", mode) as agent:
        refused = await agent.call_tool("apply", {"commands": [*commands(ROOM), too_wide]})
        assert refused.is_error
        assert refused.content[0].text.startswith("error[does_not_fit]: commands[12]: ")
        assert refused.structured_content["code"] == "does_not_fit"
        assert (await agent.call_tool("report")).structured_content["total"] == 0


async def test_a_script_an_agent_and_python_give_the_same_document(tmp_path: Path) -> None:
    script, mcp, python = (tmp_path / f"{name}.corbel" for name in ["script", "mcp", "python"])
    run("apply", script, ROOM)
    async with client(mcp) as agent:
        await agent.call_tool("apply", {"commands": commands(ROOM)})
    run(EXAMPLES / "room.py", python, program=sys.executable)
    assert len(contents(script)) == 12
    assert contents(script) == contents(mcp) == contents(python)


async def test_the_schemas_take_every_example_and_refuse_mistakes(tmp_path: Path) -> None:
    async with client(tmp_path / "a.corbel") as agent:
        schemas = {tool.name: tool.input_schema for tool in (await agent.list_tools()).tools}
        of_wall = (await agent.call_tool("kinds", {"kind": "wall"})).structured_content
    for schema in schemas.values():
        Draft202012Validator.check_schema(schema)
    apply = Draft202012Validator(schemas["apply"])
    for script in EXAMPLES.glob("*.jsonl"):
        apply.validate({"commands": commands(script)})
    line = Draft202012Validator(json.loads(run("schema")))
    wall = commands(ROOM)[5]
    params = Draft202012Validator(of_wall)
    assert line.is_valid(wall)
    assert params.is_valid(wall["params"])
    assert not apply.is_valid({"commands": [wall | {"kind": "wal"}]})
    for mistake in [{"start": [0]}, {"hieght": 3}, {"start_join": "mitred"}, {"level": None}]:
        wrong = wall | {"params": wall["params"] | mistake}
        assert not line.is_valid(wrong)
        assert not line.is_valid({"op": "batch", "commands": [wrong]})
        assert not params.is_valid(wrong["params"])
