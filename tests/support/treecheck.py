# SPDX-License-Identifier: GPL-2.0
"""Checks on a merged tree. Each returns its findings in words."""

import re
import shutil
from collections import defaultdict

import schema
from lab.host import run

GPIOS = re.compile(r"(?!nr-gpios)(.*-)?gpios?")
PHANDLES = re.compile(r"pinctrl-\d|.*-supply|backlight|remote-endpoint")
# The kernel's bindings for the nodes that the overlays add beside the panel
BORROWED = ("regulator/fixed-regulator.yaml", "regulator/pwm-regulator.yaml",
            "leds/backlight/pwm-backlight.yaml", "spi/spi-gpio.yaml")
EXCUSED = re.compile(
    # An overlay cannot delete a state. pinctrl-bindings.txt allows it empty.
    r"pinctrl-0: True is not of type"
    # The EVK's own node lacks what only 6.1 asks for.
    r"|backlight-display: 'power-supply' is a required property")


def kind_of(node, name):
    """The kind of provider that a property refers to, or None."""
    if "gpio-hog" in node.properties or node.path == "/__symbols__":
        return None
    if GPIOS.fullmatch(name):
        return "gpio"
    return {"pwms": "pwm", "clocks": "clock"}.get(
        name, "" if PHANDLES.fullmatch(name) else None)


def references(tree):
    """Those that point nowhere, or from an enabled node to a disabled one."""
    found = []
    for node in tree.nodes.values():
        for name in node.properties:
            if (kind := kind_of(node, name)) is None:
                continue
            try:
                targets = tree.references(node, name, kind)
            except LookupError as error:
                found.append(str(error))
                continue
            found += [f"{node}: {name} is {target}, which is disabled"
                      for target, _ in targets
                      if node.enabled and not target.enabled]
    return found


def open_links(tree):
    return [f"{node} leads to {remote}, which does not lead back"
            for node in tree.nodes.values()
            if node.cells("remote-endpoint") != [0]
            for remote, _ in tree.references(node, "remote-endpoint")
            if remote.cells("remote-endpoint") != node.cells("phandle")]


def taken_by(tree, node):
    """The GPIOs and PWMs that a node takes, each as a provider and a line."""
    if "gpio-hog" in node.properties:
        for line in node.cells("gpios")[::2]:
            yield node.up(), line
    for name in node.properties:
        if (kind := kind_of(node, name)) in ("gpio", "pwm"):
            for target, cells in tree.references(node, name, kind):
                yield target, cells[0]


def _lines(tree, node):
    """The same, as "gpio1 17"."""
    named = {target: label for label, target in tree.labels.items()}
    return [f"{named[chip]} {line}" for chip, line in taken_by(tree, node)]


def held_low(tree):
    """The GPIOs that a hog drives low."""
    return {line for node in tree.nodes.values()
            if node.enabled and {"gpio-hog", "output-low"} <= set(
                node.properties) and not any(node.cells("gpios")[1::2])
            for line in _lines(tree, node)}


def conflicts(tree, soc):
    """Pads and lines with two owners; GPIOs whose pad does something else.

    A hog may have the GPIO of a pad whose owner switches between the two.
    """
    owners, taken, idle = defaultdict(list), {}, set()
    for node in tree.nodes.values():
        if not node.enabled:
            continue
        settings = sum(soc.states(tree, node).values(), [])
        for place in {soc.place(pad) for pad, _, _ in settings}:
            owners[place].append(node)
        for line in _lines(tree, node):
            owners[line].append(node)
        taken.update({soc.gpio(pad): (soc.place(pad), node)
                      for pad, mode, _ in settings
                      if soc.function(pad, mode) != soc.gpio(pad)})
        idle.update(soc.function(pad, mode) for pad, mode, _ in settings)
    return [f"{what} belongs to {' and '.join(sorted(map(str, nodes)))}"
            for what, nodes in owners.items() if len(nodes) > 1] + [
        f"{line} of {user} is {place}, which belongs to {node}"
        for line, (place, node) in taken.items() for user in owners[line]
        if not (line in idle and "gpio-hog" in user.properties)]


def changed(tree, base):
    """The enabled nodes that overlays have added or written to."""
    def content(node):
        return {**node.properties, "phandle": b""}

    return [node for path, node in tree.nodes.items()
            if node.enabled and path != "/__symbols__" and (
                path not in base.nodes
                or content(node) != content(base.nodes[path]))]


def excerpt(tree, nodes, target):
    """A copy that has only some nodes and all that they refer to."""
    kept, wanted = {None}, list(nodes)
    while wanted:
        if (node := wanted.pop()) in kept:
            continue
        kept.add(node)
        wanted.append(node.parent)
        for name in node.properties:
            kind = "" if name == "interrupt-parent" else kind_of(node, name)
            if kind is not None:
                wanted += dict(tree.references(node, name, kind))
    shutil.copy(tree.file, target)
    run("fdtput", "-r", target, *(
        path for path, node in tree.nodes.items()
        if node not in kept and node.parent in kept))
    return target


def invalid(source, names, *files):
    """What dt-validate has against the nodes of those names."""
    bindings = schema.directory(source, BORROWED)
    return [report for report in schema.reports(bindings, *files)
            if set(report.split(": ")[1:2]) & names
            and not EXCUSED.search(report)]
