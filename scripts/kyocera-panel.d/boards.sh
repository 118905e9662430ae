# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The panels and the boards, by name.

# Short name, part number, description
PANELS='tcg035qv TCG035QVLPDANN-GN50 3.5" TFT, 320x240, SPI
tcg043wq TCG043WQLBAANN-GN50 4.3" TFT, 480x272
tcg057vg TCG057VGLCS-H50 5.7" TFT, 640x480
tcg104vg TCG104VGLABANN-AN50 10.4" TFT, 640x480
kcg047qv KCG047QV1AA-G700 4.7" STN, 320x240'

# Device tree, its first compatible, our overlays, its model
BOARDS='am335x-boneblack ti,am335x-bone-black beaglebone TI AM335x BeagleBone Black
am335x-bonegreen ti,am335x-bone-green beaglebone TI AM335x BeagleBone Green
imx6ul-14x14-evk fsl,imx6ul-14x14-evk imx6ul-evk Freescale i.MX6 UltraLite 14x14 EVK Board
imx6ull-14x14-evk fsl,imx6ull-14x14-evk imx6ul-evk Freescale i.MX6 UltraLiteLite 14x14 EVK Board
imx6q-sabrelite fsl,imx6q-sabrelite imx6q-sabrelite Freescale i.MX6 Quad SABRE Lite Board
imx25-pdk fsl,imx25-pdk imx25-pdk Freescale i.MX25 Product Development Kit
vexpress-v2p-ca9 arm,vexpress,v2p-ca9 vexpress V2P-CA9'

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

# A BeagleBone's header pins, by the offset of the pad's register
HEADER='020:P8_19 024:P8_13 028:P8_14 02c:P8_17 030:P8_12 034:P8_11 038:P8_16
03c:P8_15 040:P9_15 044:P9_23 048:P9_14 04c:P9_16 070:P9_11 074:P9_13 078:P9_12
07c:P8_26 08c:P8_18 090:P8_7 094:P8_8 098:P8_10 09c:P8_9 0a0:P8_45 0a4:P8_46
0a8:P8_43 0ac:P8_44 0b0:P8_41 0b4:P8_42 0b8:P8_39 0bc:P8_40 0c0:P8_37 0c4:P8_38
0c8:P8_36 0cc:P8_34 0d0:P8_35 0d4:P8_33 0d8:P8_31 0dc:P8_32 0e0:P8_27 0e4:P8_29
0e8:P8_28 0ec:P8_30 150:P9_22 154:P9_21 158:P9_18 15c:P9_17 180:P9_26 184:P9_24
190:P9_31 194:P9_29 198:P9_30 19c:P9_28 1a4:P9_27 1ac:P9_25'

# header_pin MULTIPLEXER OFFSET: " (P8_45)", or nothing.
header_pin() {
	local entry

	case $1 in
	*/pinmux@800 | *0800.pinmux) ;;
	*) return ;;
	esac
	for entry in $HEADER; do
		[ "0x${entry%:*}" != "$2" ] || printf ' (%s)' "${entry#*:}"
	done
}
