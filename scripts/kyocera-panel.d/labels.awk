# SPDX-License-Identifier: GPL-2.0
# After tree.awk, on a tree and then a board's label lines: print the source of
# an overlay that gives the tree the labels in "wanted". Fails with the name of
# one that has no node.

FNR != NR {
	for (i = NF; i > 1; i--)
		if ($i in parent)
			path[$1] = $i
}

function fragment(node, content) {
	printf "fragment@%d { target-path = \"%s\"; __overlay__ { %s }; };\n",
	       ++fragments, node, content
}

END {
	print "/dts-v1/; / {"
	count = split(wanted, labels, " ")
	for (i = 1; i <= count; i++) {
		node = path[labels[i]]
		if (node == "") {
			print labels[i] > "/dev/stderr"
			exit 1
		}
		symbols = symbols labels[i] " = \"" node "\"; "
		# The merge moves an overlay's phandles above the tree's own.
		if (value[node, "phandle"] == "")
			fragment(node, "phandle = <" (value[node, "phandle"] = i) ">;")
	}
	fragment("/", "__symbols__ { " symbols "};")
	print "};"
}
