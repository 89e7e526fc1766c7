from os import PathLike
from typing import TypedDict, final, type_check_only

__all__ = ["VERSION", "Session", "serve", "use_interpreter"]

VERSION: str

def serve() -> None: ...
def use_interpreter(interpreter: str, arguments: list[str], library: str) -> None: ...

@type_check_only
class MeshFields(TypedDict):
    id: str
    kind: str
    mark: str | None
    positions: bytearray
    triangles: bytearray
    parts: list[tuple[str, str | None, int, int]]

@final
class Session:
    def __new__(
        cls,
        file: str | PathLike[str] | None,
        create: bool,
        author: str | None,
        room: str | None,
        token: str,
    ) -> Session: ...
    def call(self, tool: str, arguments: str) -> tuple[str, bytes | None]: ...
    def meshes(self, filter: str) -> list[MeshFields]: ...
    def run(self, script: str | PathLike[str]) -> str: ...
    def add_defaults(self) -> None: ...
    def close(self) -> None: ...
