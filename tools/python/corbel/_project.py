"""An open project."""

from __future__ import annotations

import json
import warnings
import weakref
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

from . import types as t
from ._json import encode
from ._mesh import Mesh, read_mesh
from ._native import Session
from ._refusal import Refusal

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


def _read(text: str) -> dict[str, Any]:
    """Parse a reply, and warn if it tells that another copy has replaced the file."""
    reply: dict[str, Any] = json.loads(text)
    if "notice" in reply:
        warnings.warn(reply.pop("notice"), RuntimeWarning, stacklevel=4)
    return reply


class Project:
    """A project, from :func:`corbel.open` or :func:`corbel.new`. Any thread may use it.

    Elements are named by id or mark. Each change is on disk when it returns, and each call sees
    what other programs have done to the file. Anything refused raises :class:`Refusal`.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self._close = weakref.finalize(self, session.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the file, once any room has all the changes that were made here."""
        self._close()

    def _call(self, tool: str, /, **arguments: object) -> dict[str, Any]:
        return _read(self._session.call(tool, encode(arguments))[0])

    # Changing

    def apply(self, commands: t.Command | Iterable[t.Command]) -> t.Outcome:
        """Run a command, or several as a step each. If one is refused, none is kept."""
        several = [commands] if isinstance(commands, Mapping | str) else list(commands)
        return cast(t.Outcome, self._call("apply", commands=several))

    def run(self, script: t.File) -> t.Outcome:
        """Run a file of JSON Lines, all of it or none."""
        return cast(t.Outcome, _read(self._session.run(script)))

    def create(self, kind: str, /, mark: str | None = None, **params: object) -> str:
        """Make an element, and return its id."""
        outcome = self.apply({"op": "create", "kind": kind, "mark": mark, "params": params})
        return outcome["created"][0]["id"]

    def set(self, element: str, /, **params: object) -> t.Outcome:
        """Change an element's parameters. ``None`` unsets one."""
        return self.apply({"op": "set", "element": element, "params": params})

    def delete(self, *elements: str) -> t.Outcome:
        """Delete elements, and those that cannot be without them."""
        return self.apply({"op": "delete", "elements": elements})

    def undo(self) -> t.Outcome:
        """Take back this author's latest step."""
        return self.apply({"op": "undo"})

    def redo(self) -> t.Outcome:
        """Take back the latest undo."""
        return self.apply({"op": "redo"})

    # Asking

    def status(self) -> dict[str, Any]:
        """Outline the project: its last step, its levels, its counts, and who is in its room."""
        return self._call("status")

    def kinds(self) -> dict[str, list[str]]:
        """List the kinds, each with its parameters' names. Those with ``?`` are optional."""
        return cast("dict[str, list[str]]", self._call("kinds")["kinds"])

    def schema(self, kind: str) -> dict[str, Any]:
        """Give the JSON Schema of a kind's parameters."""
        return self._call("kinds", kind=kind)

    def report(self, **tests: Unpack[t.Filter]) -> t.Report:
        """List elements and their diagnostics, as ``corbel report --json`` does."""
        reply = self._call("report", **tests)
        return {"elements": reply["elements"], "diagnostics": reply["diagnostics"]}

    def elements(self, **tests: Unpack[t.Filter]) -> list[t.Element]:
        """List the elements that pass all the tests, in id order."""
        return self.report(**tests)["elements"]

    def element(self, element: str) -> t.Element:
        """Give one element's parameters and measures."""
        return self.elements(elements=[element])[0]

    def measure(self, **tests: Unpack[t.Filter]) -> t.Measures:
        """Total the elements that pass all the tests, by kind."""
        return cast(t.Measures, self._call("measure", **tests))

    def distance(self, a: t.Point | t.Reference, b: t.Point | t.Reference) -> t.Distance:
        """Measure the shortest line between points, elements, faces, edges or vertices."""
        return cast(t.Distance, self._call("distance", **{"from": a, "to": b}))

    def meshes(self, **tests: Unpack[t.Filter]) -> list[Mesh]:
        """Copy the solids of the elements that pass all the tests."""
        return [read_mesh(fields) for fields in self._session.meshes(encode(tests))]

    def mesh(self, element: str) -> Mesh:
        """Copy one element's solids."""
        for mesh in self.meshes(elements=[element]):
            return mesh
        for fault in self.report(elements=[element])["diagnostics"]:
            raise Refusal(fault["code"], fault["message"])
        raise Refusal("invalid_parameter", f"{element} has no solid")

    # Faces, edges and sketches

    def faces(
        self, element: str, *, facing: Sequence[float] | None = None, **search: Unpack[t.Search]
    ) -> list[t.Entity]:
        """Find an element's faces, each with a lasting reference."""
        reply = self._call("find_faces", element=element, facing=facing, **search)
        return cast("list[t.Entity]", reply["faces"])

    def edges(
        self, element: str, *, along: Sequence[float] | None = None, **search: Unpack[t.Search]
    ) -> list[t.Entity]:
        """Find an element's edges, each with a lasting reference."""
        reply = self._call("find_edges", element=element, along=along, **search)
        return cast("list[t.Entity]", reply["edges"])

    def references(self, element: str) -> list[t.HeldReference]:
        """List the references that an element holds, with candidates for the broken ones."""
        reply = self._call("references", element=element)
        return cast("list[t.HeldReference]", reply["references"])

    def resolve(self, reference: t.Reference, element: str | None = None) -> t.Resolution:
        """Say what a reference means now, on its own element or on another."""
        reply = self._call("resolve_reference", reference=reference, element=element)
        return cast(t.Resolution, reply)

    def repair(self, element: str, param: str, to: t.Reference, index: int = 0) -> t.Outcome:
        """Replace one of an element's references."""
        reply = self._call("repair_reference", element=element, param=param, index=index, to=to)
        return cast(t.Outcome, reply)

    def sketch_report(self, element: str) -> t.SketchReport:
        """Say what the solver makes of a sketch."""
        return cast(t.SketchReport, self._call("sketch_report", element=element))

    # The timeline

    def history(self) -> list[t.Step]:
        """List the steps, oldest first."""
        return cast("list[t.Step]", self._call("history")["steps"])

    def diff(self, before: t.Moment, after: t.Moment | None = None) -> list[t.ElementChange]:
        """List what differs between two steps, or between one and now."""
        reply = self._call("diff", **{"from": before, "to": after})
        return cast("list[t.ElementChange]", reply["elements"])

    def explain(self, element: str) -> dict[str, Any]:
        """Say why an element exists and has its shape, as ``corbel explain --json`` does."""
        return self._call("explain", element=element)

    def name_version(self, name: str, step: t.Moment | None = None) -> t.Outcome:
        """Name a step, by default the latest."""
        return self.apply({"op": "name_version", "name": name, "step": step})

    def rollback(self, step: t.Moment) -> t.Outcome:
        """Add a step that restores the project as it was after an earlier one."""
        return self.apply({"op": "rollback", "to": step})

    def branch(self, path: t.File, step: t.Moment | None = None) -> None:
        """Copy the project to a new file, as it is now or as it was after a step."""
        self._call("branch", path=path, step=step)

    def merge(self, path: t.File) -> list[t.Command]:
        """Take in another copy's steps, and return the commands that restore any lost values."""
        return cast("list[t.Command]", self._call("merge", path=path)["lost"])

    # Other files

    def snapshot(self, view: t.Viewpoint = "iso", **tests: Unpack[t.Filter]) -> bytes:
        """Draw the elements that pass all the tests, as a PNG."""
        reply, picture = self._session.call("snapshot", encode({"view": view, **tests}))
        _read(reply)
        return picture or b""

    def export(
        self, path: t.File, *, view: str | None = None, schedule: str | None = None
    ) -> list[str]:
        """Write the format that the extension names, and return any warnings."""
        reply = self._call("export", path=path, view=view, schedule=schedule)
        return cast("list[str]", reply["warnings"])

    def import_file(self, path: t.File) -> str:
        """Add the elements of an IFC, STEP or RON file as one step, and say what became of them."""
        return cast(str, self._call("import", path=path)["summary"])
