# SPDX-License-Identifier: GPL-2.0
# Read extlinux.conf by U-Boot's rules, and print the entry that it tries first
# as lines of "number keyword value". These keywords are ours:
#
#   end         the value is the line that ended the entry, if not a label
#   include     the file includes another
#   no-value    a keyword lacks its value, which makes the whole file invalid
#   blank       a file name of the entry has a stray blank
#   no-default  the default names no entry
#
# A value runs to the end of its line, with any blanks there.

function end_entry() {
	if (inside)
		ends[count] = NR
	inside = 0
}

NR == 1 { sub("^" bom, "") }
!NF || $1 ~ /^#/ { next }

{
	key = tolower($1)
	if (key == "kernel")
		key = "linux"
	if (key == "devicetree-overlay")
		key = "fdtoverlays"
	sub(/^devicetree/, "fdt", key)
	value = $0
	sub(/^[ \t]*[^ \t]*[ \t]*(#.*)?/, "", value)
}

key == "include" || (key == "menu" && tolower($2) == "include") { print NR, "include" }

# An entry ends at any other keyword, and at the second of some.
key !~ /^(label|menu|linux|append|initrd|fdt(dir|overlays)?|localboot|ipappend|kaslrseed|say)$/ ||
(key ~ /^(initrd|fdt)/ && (count, key) in line) { end_entry() }

value == "" && (key ~ /^(label|default|ontimeout|timeout)$/ ||
		(inside && key !~ /^(menu|kaslrseed|say)$/)) { print NR, "no-value", $1 }

key == "label" {
	inside = 1
	numbers[value] = ++count
}

key == "default" || key == "ontimeout" { chosen = value }
inside && key == "menu" && tolower($2) == "default" && chosen == "" { chosen = text[count, "label"] }

inside {
	line[count, key] = NR
	text[count, key] = value
}

END {
	if (!count)
		exit
	entry = 1
	if (chosen in numbers)
		entry = numbers[chosen]
	else if (chosen != "")
		print 0, "no-default", "'" chosen "'"

	total = split("label linux initrd fdt fdtdir fdtoverlays", keys)
	for (i = 1; i <= total; i++) {
		key = keys[i]
		if (!((entry, key) in line))
			continue
		value = text[entry, key]
		print line[entry, key], key, value
		# Spaces separate the overlays, and fdt overrides fdtdir.
		if (key == "label" || (key == "fdtdir" && (entry, "fdt") in line))
			continue
		if (key == "fdtoverlays" ? value ~ /\t/ : value ~ /[ \t]$/)
			print line[entry, key], "blank"
	}
	if (entry in ends)
		print 0, "end", ends[entry]
}
