"""Corbel, a BIM authoring engine.

>>> import corbel
>>> with corbel.new(empty=True) as project:
...     level = project.create("level", elevation=0)
...     brick = project.create("wall_type", thickness="200mm", height=3)
...     wall = project.create("wall", type=brick, level=level, start=[0, 0], end=[5, 0])
...     project.element(wall)["volume"]
3.0
"""

import os

from . import _workers, types
from ._mesh import Mesh, Part
from ._native import VERSION, Session
from ._project import Project
from ._refusal import Refusal

__all__ = ["Mesh", "Part", "Project", "Refusal", "new", "open", "types"]
__version__: str = VERSION

_workers.use_this_interpreter()


def open(
    path: types.File,
    *,
    create: bool = False,
    author: str | None = None,
    room: str | None = None,
    token: str | None = None,
) -> Project:
    """Open a ``.corbel`` file. With ``create``, a missing one is made with no elements.

    ``author`` is who the history names, and whose steps undo takes back; by default it is the user.
    ``room``, as ``ws://HOST:PORT/ROOM``, keeps the file in step with a server while it is open, and
    fetches it if it is missing. ``token`` is the server's, by default ``$CORBEL_TOKEN``.
    """
    token = os.environ.get("CORBEL_TOKEN", "") if token is None else token
    return Project(Session(path, create, author, room, token))


def new(
    path: types.File | None = None, *, empty: bool = False, author: str | None = None
) -> Project:
    """Make a project with the default levels and types, or with none if ``empty``.

    It never overwrites. Without a path it has no file, until :meth:`Project.branch` writes one.
    """
    session = Session(None, False, author, None, "")
    project = Project(session)
    if not empty:
        session.add_defaults()
    if path is None:
        return project
    with project:
        project.branch(path)
    return open(path, author=author)
