# SPDX-License-Identifier: GPL-2.0
"""'kyocera-panel apply' on the kernel's trees, and checks of its output."""

import functools
import itertools
from collections import defaultdict

import pytest

import tool
import treecheck
from boards import ports
from lab import devicetree
from lab.fdt import Tree
from lab.host import run


@functools.lru_cache(2)
def two_owners(tree):
    """Each pad, GPIO, PWM channel and chip select that two nodes have."""
    owners = defaultdict(set)
    for node in tree.nodes.values():
        if not node.enabled or node.path.startswith(("/__", "/aliases")):
            continue
        for mux, pad, _ in ports.pads_of(tree, node):
            owners[f"pad {pad:#x} of {mux}"].add(node)
        try:
            for chip, line in treecheck.taken_by(tree, node):
                owners[f"line {line} of {chip}"].add(node)
        except LookupError:
            pass  # treecheck.references() reports it.
        if node.parent and node.parent.path.split("/")[-1].startswith("spi"):
            for select in node.cells("reg"):
                owners[f"chip select {select} of {node.parent}"].add(node)
    return {what: len(nodes) for what, nodes in owners.items()
            if len(nodes) > 1}


def unmet_needs(tree):
    """From the panel and its controller, through everything that they name."""
    seen, wanted = set(), [ports.our_panel(tree), ports.controller(tree)]
    while wanted:
        if (node := wanted.pop()) in seen:
            continue
        seen.add(node)
        for name in node.properties:
            if (kind := treecheck.kind_of(node, name)) is not None and (
                    node.cells(name) != [0]):
                wanted += dict(tree.references(node, name, kind))
    return [f"{node} is off" for node in seen if not node.enabled]


def faults(tree, base):
    """What is wrong with a result, and was not with the board's own tree."""
    ours = ports.input_of(tree)
    far = tree.follow(ours, "remote-endpoint")
    before = two_owners(base)
    return [
        *["the graph is open"] * (tree.follow(far, "remote-endpoint") != ours),
        *unmet_needs(tree),
        *set(treecheck.open_links(tree)) - set(treecheck.open_links(base)),
        *(f"{what} has two owners" for what, count in two_owners(tree).items()
          if count > before.get(what, 1))]


def content(tree):
    """Each property, with the references in it as paths."""
    def value(node, name):
        kind = treecheck.kind_of(node, name)
        try:
            return node.properties[name] if kind is None else [
                (target.path, cells)
                for target, cells in tree.references(node, name, kind)]
        except LookupError:
            return node.properties[name]

    return {(path, name): value(node, name)
            for path, node in tree.nodes.items() if path != "/__symbols__"
            for name in node.properties if name != "phandle"}


class Bench:
    """Applies panels to the trees of one kernel, in one directory."""

    def __init__(self, source, directory):
        self.source, self.directory = source, directory
        self._numbers = itertools.count()
        self._read = {}

    def file(self, suffix=".dtb"):
        return self.directory / f"{next(self._numbers)}{suffix}"

    def base(self, board, edit="", symbols=False):
        file = devicetree.board(self.source, board, self.file(),
                                symbols or bool(edit))
        if edit:
            devicetree.edit(file, edit)
        return file

    def read(self, base):
        """A board's tree, which several results are compared with."""
        if base not in self._read:
            self._read = {base: Tree(base)}
        return self._read[base]

    def apply(self, base, panel, *settings):
        """The result, which has no faults. Sets self.said."""
        out = self.file()
        self.said = tool.apply(self.source, panel, base, out, *settings)
        tree = Tree(out)
        assert faults(tree, self.read(base)) == []
        return tree

    def refusal(self, status, base, panel, *settings):
        out = self.file()
        with pytest.raises(tool.Refused) as refused:
            tool.apply(self.source, panel, base, out, *settings)
        assert (refused.value.status, out.exists()) == (status, False), (
            refused.value.text)
        return refused.value.text

    def by_source(self, base, panel, *settings):
        """The tree that dtc and fdtoverlay make of the .dtso."""
        source, out = self.file(".dtso"), self.file()
        tool.apply(self.source, panel, base, source, *settings)
        run("dtc", "-q", "-@", "-I", "dts", "-o", f"{source}.dtbo", source)
        run("fdtoverlay", "-i", base, "-o", out, f"{source}.dtbo")
        return Tree(out)
