"""Writes Rust that compiles only while a release's public API is kept.

    python3 tests/released/write_api.py FOLDER > tests/released/api.rs

FOLDER has the release's rustdoc JSON, which `make check-api` leaves under `target/api`.
The Rust names every public path, field, variant, constant and method, and the standard traits that
each type implements. It leaves out signatures, generic methods and the members of generic types.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

TRAITS = {
    *("Clone", "Copy", "Debug", "Default", "Display", "Eq", "Error", "FromStr", "Hash", "Ord"),
    *("PartialEq", "PartialOrd", "RefUnwindSafe", "Send", "Sync", "Unpin", "UnwindSafe"),
}
HEADER = """\
// Written by write_api.py. Change it only for a new release.
use std::{error::Error, fmt::{Debug, Display}, hash::Hash, str::FromStr};
use std::panic::{RefUnwindSafe, UnwindSafe};
"""


def is_promised(item: dict) -> bool:
    return item["visibility"] == "public" and not is_hidden(item)


def is_hidden(item: dict) -> bool:
    return "doc(hidden)" in json.dumps(item["attrs"])


def is_generic(definition: dict) -> bool:
    params = definition.get("generics", {}).get("params", [])
    return any("lifetime" not in param["kind"] for param in params)


class Crate:
    def __init__(self, folder: Path, name: str) -> None:
        self.folder = folder
        description = json.loads((folder / f"{name}.json").read_text())
        self.items = {int(number): item for number, item in description["index"].items()}
        self.root = self.items[description["root"]]

    def names_in(self, module: dict) -> Iterator[tuple[str, "Crate", dict | None]]:
        """Each public name, with its definition unless that is an item of another crate."""
        for item in filter(is_promised, map(self.items.get, module["inner"]["module"]["items"])):
            use = item["inner"].get("use")
            if not use:
                yield item["name"], self, item
            elif (self.folder / f"{use['source']}.json").exists():
                other = Crate(self.folder, use["source"])
                yield use["name"], other, other.root
            elif use["is_glob"]:
                yield from self.names_in(self.items[use["id"]])
            elif not (target := self.items.get(use["id"])) or not is_hidden(target):
                yield use["name"], self, target

    def write_module(self, path: str, module: dict) -> None:
        names = sorted(self.names_in(module), key=lambda entry: entry[0])
        for name in sorted({name for name, _, _ in names}):
            print(f"use {path}::{name} as _;")
        for name, crate, item in names:
            kind = item and next(iter(item["inner"]))
            if kind == "module":
                crate.write_module(f"{path}::{name}", item)
            elif kind in ("struct", "enum") and not is_generic(item["inner"][kind]):
                crate.write_type(f"{path}::{name}", item, item["inner"][kind])

    def write_type(self, path: str, item: dict, definition: dict) -> None:
        traits, members = set(), []
        for block in (self.items[number] for number in definition["impls"]):
            impl = block["inner"]["impl"]
            if impl["is_negative"] or impl["blanket_impl"] or is_hidden(block):
                continue
            if impl["trait"] is None:
                promised = filter(is_promised, map(self.items.get, impl["items"]))
                members += [it["name"] for it in promised if not is_generic(*it["inner"].values())]
            elif not (impl["trait"]["args"] or {}).get("angle_bracketed", {}).get("args"):
                traits.add(impl["trait"]["path"].split("::")[-1])
        lifetimes = ", ".join("'static" for _ in definition["generics"]["params"])
        print("const _: () = {")
        print(f"    type It = {path}{lifetimes and f'<{lifetimes}>'};")
        print(f"    fn check(it: It) where It: {' + '.join(sorted(traits & TRAITS))} {{")
        print(f"        match it {{ {' | '.join(self.patterns(item, definition))} => {{}} }}")
        if members:
            print(f"        let _ = ({', '.join(f'It::{name}' for name in sorted(members))});")
        print("    }\n};")

    def patterns(self, item: dict, definition: dict) -> list[str]:
        """They stop matching every value if a type that must not grow gets a field or variant."""
        if "variants" not in definition:
            return [self.pattern("It", item, definition["kind"])]
        variants = [self.items[number] for number in definition["variants"]]
        patterns = [
            self.pattern(f"It::{it['name']}", it, it["inner"]["variant"]["kind"])
            for it in variants
            if not is_hidden(it)
        ]
        may_grow = "non_exhaustive" in item["attrs"] or len(patterns) < len(variants)
        return [*patterns, "_"] if may_grow else patterns

    def pattern(self, path: str, item: dict, shape: str | dict) -> str:
        numbers = [] if isinstance(shape, str) else next(iter(shape.values()))
        numbers = numbers["fields"] if isinstance(numbers, dict) else numbers
        fields = [self.items[number] for number in numbers]
        is_variant = "variant" in item["inner"]
        named = [it for it in fields if is_promised(it) or (is_variant and not is_hidden(it))]
        may_grow = "non_exhaustive" in item["attrs"] or len(named) < len(fields)
        parts = [f"{it['name']}: _" for it in named] + [".."] * may_grow
        return f"{path} {{ {', '.join(parts)} }}" if parts else f"{path} {{}}"


if __name__ == "__main__":
    print(HEADER)
    facade = Crate(Path(sys.argv[1]), "corbel")
    facade.write_module("corbel", facade.root)
