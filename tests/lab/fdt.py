# SPDX-License-Identifier: GPL-2.0
"""A compiled device tree's nodes, labels and references, read by libfdt."""

import struct
from pathlib import Path
from typing import Iterator, Optional

import libfdt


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


def _nodes(fdt: libfdt.Fdt, offset: int = 0,
           parent: Optional[Node] = None) -> Iterator[Node]:
    node = Node(parent, fdt.get_name(offset))
    at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
    while at >= 0:
        value = fdt.get_property_by_offset(at)
        node.properties[value.name] = bytes(value)
        at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
    child = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        yield from _nodes(fdt, child, node)
        child = fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)
    yield node


class Tree:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.nodes = {node.path: node
                      for node in _nodes(libfdt.Fdt(file.read_bytes()))}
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
