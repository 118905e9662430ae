# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The panels and the boards, as the files in $DTS describe them.

# Short name, part number, description
PANELS=$(awk -f "$LIB/panels.awk" "$DTS"/panels/*.dtsi)

# Each line of each board's description, after the board's name
[ -f "$LAB_BOARD" ] || LAB_BOARD=
DESCRIPTIONS=$(awk '
	FNR == 1 { board = FILENAME; sub(/.*\//, "", board); sub(/\.board$/, "", board) }
	{ sub(/[#\r].*/, "") }
	NF { $1 = $1; print board, $0 }' "$DTS"/boards/*.board ${LAB_BOARD:+"$LAB_BOARD"})

# Device tree, its first compatible, our overlays, its model
BOARDS=$(say "$DESCRIPTIONS" | sed -n 's/^\([^ ]*\) tree \([^ ]* [^ ]*\)/\2 \1/p')

# The values of a key in BOARD's description, one a line.
described() {
	say "$DESCRIPTIONS" | sed -n "s/^$BOARD $1 //p"
}

first_words() {
	say "$1" | awk '{ printf "%s%s", (NR > 1 ? ", " : ""), $1 }'
}

panel_names() {
	first_words "$PANELS"
}

# The short name for a short name, a part number or a compatible, in any case.
panel_of() {
	say "$PANELS" | NAME=$1 awk '
		BEGIN { name = tolower(ENVIRON["NAME"]); sub(/^kyo,/, "", name) }
		name == $1 || name == tolower($2) { print $1; found = 1 }
		{ sub(/-.*/, "", $2) }
		name == tolower($2) { print $1; found = 1 }
		END { exit !found }'
}

# The first string of a device-tree property.
dt_string() {
	[ -r "$1" ] && tr '\0' '\n' <"$1" | head -n 1
}

# The directory of the running device tree.
live_tree() {
	local dir

	for dir in "$ROOT/sys/firmware/devicetree/base" "$ROOT/proc/device-tree"; do
		[ -f "$dir/compatible" ] && say "$dir" && return
	done
	return 1
}

# Sets TREE, BOARD and MODEL. A TREE that is set already is taken as it is.
find_board() {
	local name="$TREE" status="$E_USAGE" dir compatible

	if [ -z "$name" ]; then
		status=$E_SYSTEM
		if dir=$(live_tree); then
			name=$(dt_string "$dir/compatible")
		else
			name=$(state_get board)
			[ -n "$name" ] || name=$(dt_string "$ROOT/etc/flash-kernel/machine")
		fi
	fi
	[ -n "$name" ] || die "$status" "cannot tell the board, as ${ROOT:-this machine}" \
		"has no running device tree; give --board with one of: $(first_words "$BOARDS")"

	# shellcheck disable=SC2034
	while read -r TREE compatible BOARD MODEL; do
		case $name in
		"$TREE" | "$compatible" | "$MODEL") return ;;
		esac
	done <<END
$BOARDS
END
	case $name in
	*vexpress* | V2P-CA9) warn "the Versatile Express is installed only by 'make install VEXPRESS=y'" ;;
	esac
	die "$status" "there are no overlays for the board '$name';" \
		"known boards: $(first_words "$BOARDS")"
}

# The lines of PANELS for which the board has an overlay.
board_panels() {
	local panel rest

	say "$PANELS" | while read -r panel rest; do
		[ ! -f "$OVERLAYS/$BOARD-$panel.dtbo" ] || say "$panel $rest"
	done | grep . ||
		die "$E_SYSTEM" "$OVERLAYS has no overlay for $BOARD; run 'make overlays', or install again"
}

# header_pin MULTIPLEXER OFFSET: " (P8_45)", or nothing. If the board is not
# known, any description that names the multiplexer will do.
header_pin() {
	say "$DESCRIPTIONS" | MUX=$1 awk -v pad="$2" -v board="${BOARD-}" '
		board != "" && $1 != board { next }
		$2 == "pinmux" { for (i = 3; i <= NF; i++) if (ENVIRON["MUX"] ~ $i "$") named[$1] }
		$2 == "pin" && ($1 in named) && $3 "" == pad "" { printf " (%s)", $4; exit }'
}
