# SPDX-License-Identifier: GPL-2.0
# After tree.awk: print "pad multiplexer user holder" for each pad that the
# panel depends on and another enabled node claims, and "misread group" for a
# list of the panel's that the multiplexer would take for other pads.

function number(hex,	i, n) {
	for (i = 3; i <= length(hex); i++)
		n = n * 16 + index("0123456789abcdef", substr(hex, i, 1)) - 1
	return n + 0
}

function cells(node, name, list) {
	return split(value[node, name], list, " ")
}

function enabled(node) {
	for (; node != ""; node = parent[node])
		if (value[node, "status"] !~ /^(ok|okay|)$/)
			return 0
	return 1
}

# Mark a node and all that it needs to work.
function depend(node,	list, count, i) {
	if (node == "" || node in needed)
		return
	needed[node] = 1
	count = split(suppliers[node], list, " ")
	for (i = 1; i <= count; i++)
		depend(by_phandle[list[i]])
	if (parent[node] ~ /\/(ec)?spi[^\/]*$/)
		depend(parent[node])
}

function controller(	node) {
	node = by_phandle[value[panel "/port/endpoint", "remote-endpoint"]]
	while (node ~ /\/(endpoint|ports?)(@[^\/]*)?$/)
		node = parent[node]
	return node
}

function claim(node, mux, offset,	pad) {
	pad = sprintf("0x%03x %s", offset, mux)
	if ((pad, node) in claimed)
		return
	claimed[pad, node] = 1
	if (!(pad in holder))
		holder[pad] = node
	else if (node in needed)
		print pad, node, holder[pad]
	else if (holder[pad] in needed)
		print pad, holder[pad], node
}

function claim_group(node, group,	mux, list, count, step, i) {
	for (mux = parent[group]; mux != ""; mux = parent[mux])
		if (value[mux, "compatible"] != "")
			break
	if ((count = cells(group, "fsl,pins", list)) > 0) {
		# A pad with no mux register is known by its other one.
		for (i = 1; i < count; i += 6)
			claim(node, mux, number(list[number(list[i]) ? i : i + 1]))
	} else {
		count = cells(group, "pinctrl-single,pins", list)
		step = number(value[mux, "#pinctrl-cells"]) == 2 ? 3 : 2
		for (i = 1; i < count; i += step) {
			if (node in needed && (count % step || number(list[i]) % 4) &&
			    number(value[mux, "pinctrl-single,register-width"]) == 32)
				print "misread", group
			claim(node, mux, number(list[i]))
		}
	}
}

# The kernel selects "init" and "default" by itself; a panel uses every state.
function claim_states(node,	names, groups, count, state, i) {
	cells(node, "pinctrl-names", names)
	for (state = 0; state < 8; state++) {
		if (node != panel && names[state + 1] !~ /^(default|init)$/)
			continue
		count = cells(node, "pinctrl-" state, groups)
		for (i = 1; i <= count; i++)
			claim_group(node, by_phandle[groups[i]])
	}
}

END {
	for (n = 1; n <= node_count; n++)
		if (value[nodes[n], "compatible"] ~ /^kyo,/ && enabled(nodes[n]))
			panel = nodes[n]
	depend(panel)
	depend(controller())
	for (n = 1; n <= node_count; n++)
		if (value[nodes[n], "pinctrl-names"] != "" && enabled(nodes[n]))
			claim_states(nodes[n])
}
