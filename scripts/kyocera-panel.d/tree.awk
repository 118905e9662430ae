# SPDX-License-Identifier: GPL-2.0
# Read a tree as "dtc -O dts" prints it, and do one job:
#	last_phandle	print the highest phandle
#	conflicts	print "pad multiplexer user holder" for each pad that the
#			panel depends on and another enabled node claims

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
	count = split(links[node], list, " ")
	for (i = 1; i <= count; i++)
		depend(by_phandle[list[i]])
	if (parent[node] ~ /\/(ec)?spi[^\/]*$/)
		depend(parent[node])
}

function controller(panel,	node) {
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
		for (i = 1; i < count; i += step)
			claim(node, mux, number(list[i]))
	}
}

# The kernel selects "init" and "default" by itself; a panel uses every state.
function claim_states(node,	names, groups, count, state, i) {
	cells(node, "pinctrl-names", names)
	for (state = 0; state < 8; state++) {
		if (!(node in panels) && names[state + 1] !~ /^(default|init)$/)
			continue
		count = cells(node, "pinctrl-" state, groups)
		for (i = 1; i <= count; i++)
			claim_group(node, by_phandle[groups[i]])
	}
}

$NF == "{" {
	child = $1 == "/" ? "/" : (at == "/" ? "" : at) "/" $1
	parent[child] = at
	at = child
	next
}

$1 == "};" {
	at = parent[at]
	next
}

$1 ~ /^(compatible|status|phandle|#?pinctrl-.*|fsl,pins|remote-endpoint|backlight|pwms|.*-supply)$/ {
	name = $1
	sub(/^[^=]*= /, "")
	gsub(/\\0|", "|[<>";]/, " ")
	$1 = $1
	value[at, name] = $0
	if (name == "phandle") {
		by_phandle[$1] = at
		if (number($1) > last)
			last = number($1)
	} else if (name == "pinctrl-0") {
		users[++user_count] = at
	} else if (name == "compatible" && $1 ~ /^kyo,/) {
		panels[at] = 1
	} else if (name ~ /^(backlight|pwms|.*-supply)$/) {
		links[at] = links[at] " " $1
	}
}

END {
	if (job == "last_phandle") {
		printf "%d\n", last
		exit
	}
	for (panel in panels) {
		depend(panel)
		depend(controller(panel))
	}
	for (user = 1; user <= user_count; user++)
		if (enabled(users[user]))
			claim_states(users[user])
}
