"""Builds the room of room.jsonl, in memory or in the new file that is named."""

import sys

import corbel

CORNERS = [(0, 0), (6, 0), (6, 4), (0, 4)]
SIDES = ["south", "east", "north", "west"]


def build(project: corbel.Project) -> None:
    project.create("level", "ground", elevation=0)
    project.create("wall_type", "plain", thickness="200mm", height=3)
    project.create("floor_type", "slab", thickness="250mm")
    project.create("window_type", "square", width=1, height=1)
    project.create("door_type", "single", width=1, height=2)
    for side, start, end in zip(SIDES, CORNERS, CORNERS[1:] + CORNERS[:1], strict=True):
        project.create(
            "wall", side, type="plain", level="ground", start=start, end=end, flipped=True
        )
    project.create("floor", "floor", type="slab", level="ground", boundary=CORNERS)
    project.create("window", "window", type="square", host="south", position=0.25)
    project.create("door", "door", type="single", host="east", position=0.5)


if __name__ == "__main__":
    with corbel.new(sys.argv[1] if sys.argv[1:] else None, empty=True) as project:
        build(project)
        walls = project.measure(kind="wall")
        triangles = sum(len(mesh.triangles) for mesh in project.meshes())
        print(f"{walls['count']} walls of {walls['volume']} m3; {triangles} triangles in all")
