# SPDX-License-Identifier: GPL-2.0
# Read a tree as "dtc -O dts" prints it, into parent[node], by_phandle[cell],
# nodes[1..node_count] and, for the properties that are of use, value[node, name]:
# its cells or strings, with blanks between them.

$NF == "{" {
	child = $1 == "/" ? "/" : (at == "/" ? "" : at) "/" $1
	parent[child] = at
	nodes[++node_count] = at = child
	next
}

$1 == "};" {
	at = parent[at]
	next
}

at != "" && $1 ~ /^(compatible|status|phandle|#?pinctrl-.*|fsl,pins|remote-endpoint|backlight|pwms|.*-supply)$/ {
	name = $1
	sub(/^[^=]*= /, "")
	gsub(/\\0|", "|[<>";]/, " ")
	$1 = $1
	value[at, name] = $0
	if (name == "phandle")
		by_phandle[$1] = at
	else if (name ~ /^(backlight|pwms|.*-supply)$/)
		suppliers[at] = suppliers[at] " " $1
}
