# SPDX-License-Identifier: GPL-2.0
# Print "name part description" for each panel's .dtsi, the TFTs first.

function text(	value) {
	value = $0
	sub(/^[^"]*"/, "", value)
	sub(/"[^"]*$/, "", value)
	gsub(/\\"/, "\"", value)
	return value
}

FNR == 1 {
	name[++count] = FILENAME
	sub(/.*\//, "", name[count])
	sub(/\.dtsi$/, "", name[count])
}

$1 != "#define" { next }
$2 == "PANEL_PART" { part[count] = text() }
$2 == "PANEL_DESCRIPTION" { about[count] = text() }
$2 ~ /^PANEL_IS_STN/ { passive[count] = 1 }

# For a file that gives no part number
$2 == "PANEL_COMPATIBLE" && !(count in part) {
	part[count] = toupper(text())
	sub(/^[^,]*,/, "", part[count])
}

END {
	for (pass = 0; pass < 2; pass++)
		for (i = 1; i <= count; i++)
			if ((i in part) && passive[i] + 0 == pass)
				print name[i], part[i], about[i]
}
