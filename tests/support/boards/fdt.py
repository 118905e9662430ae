# SPDX-License-Identifier: GPL-2.0
"""Read a flattened device tree."""

import struct
from pathlib import Path
from typing import Iterator, Optional

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


class Node:
    def __init__(self, parent: Optional["Node"], name: str) -> None:
        self.parent = parent
        self.path: str = f"{parent.path.rstrip('/')}/{name}" if parent else "/"
        self.properties: dict[str, bytes] = {}

    def __repr__(self) -> str:
        return self.path

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        return list(struct.unpack(f">{len(value) // 4}I", value))

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode().split("\0")[:-1]

    def up(self, steps: int = 1) -> "Node":
        assert self.parent
        return self.parent.up(steps - 1) if steps > 1 else self.parent

    @property
    def enabled(self) -> bool:
        return (self.strings("status") in ([], ["okay"])
                and (not self.parent or self.parent.enabled))


def _nodes(blob: bytes) -> Iterator[Node]:
    at, names = struct.unpack_from(">2I", blob, 8)
    stack: list[Node] = []

    def string(start: int) -> str:
        return blob[start:blob.index(0, start)].decode()

    while (token := struct.unpack_from(">I", blob, at)[0]) != END:
        at += 4
        if token == BEGIN_NODE:
            stack.append(Node(stack[-1] if stack else None, string(at)))
            at += len(string(at)) + 1
        elif token == END_NODE:
            yield stack.pop()
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", blob, at)
            at += 8 + size
            stack[-1].properties[string(names + name)] = blob[at - size:at]
        at += -at % 4


class Tree:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.nodes = {node.path: node for node in _nodes(file.read_bytes())}
        self.phandles = {phandle: node for node in self.nodes.values()
                         for phandle in node.cells("phandle")}
        symbols = self.nodes.get("/__symbols__", Node(None, ""))
        self.labels = {label: self.nodes[path] for label in symbols.properties
                       for path in symbols.strings(label)
                       if path in self.nodes}

    def references(self, node: Node, name: str,
                   kind: str = "") -> list[tuple[Node, list[int]]]:
        """The nodes that a property names, each with its #<kind>-cells."""
        cells, found = node.cells(name), []
        while cells:
            if cells[0] not in self.phandles:
                raise LookupError(f"{node}: {name} points nowhere")
            target = self.phandles[cells[0]]
            counts = target.cells(f"#{kind}-cells") if kind else [0]
            if not counts or len(cells) <= counts[0]:
                raise LookupError(f"{node}: {name} does not fit {target}")
            found.append((target, cells[1:counts[0] + 1]))
            cells = cells[counts[0] + 1:]
        return found

    def follow(self, node: Node, name: str) -> Node:
        return self.phandles[node.cells(name)[0]]
