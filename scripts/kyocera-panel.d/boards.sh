# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Tell which board this is.
#
# TREE is the name of its DTB without .dtb, BOARD the name of our overlays for
# it, and MODEL its name in messages. The first two are empty if not known.

# Sets LIVE to the directory of the running device tree.
find_live_tree() {
	for LIVE in "$ROOT/sys/firmware/devicetree/base" "$ROOT/proc/device-tree"; do
		[ -f "$LIVE/compatible" ] && return
	done
	LIVE=
	return 1
}

# set_board QUESTION WORD: from the helper's answer.
set_board() {
	local answer

	answer=$(dt_answer "$@") || exit
	BOARD=${answer%% *} answer=${answer#* }
	TREE=${answer%% *} MODEL=${answer#* }
	[ "$BOARD" != - ] || BOARD='' TREE=''
}

set_board_by_tree() {
	set_board board "$1"
	TREE=${TREE:-$1}
}

# find_dtbs NAME [ACTION]...: find(1), wherever distributions keep DTBs.
find_dtbs() {
	local name="$1"

	shift
	find "$ROOT/boot/" "$ROOT"/usr/lib/linux-image-*/ "$ROOT"/lib/firmware/*/device-tree/ \
		-type f -name "$name" ! -name kyocera-panel.dtb "$@" 2>/dev/null
}

tree_names() {
	sed 's,.*/,,; s/\.dtb$//' | sort -u
}

# For a board that has no description: the one DTB that is like the running
# tree, or else the only one in /boot. Sets CANDIDATES.
guess_tree() {
	CANDIDATES=
	[ -z "$LIVE" ] || CANDIDATES=$(find_dtbs '*.dtb' \
		-exec "$HELPER" "$DTS" '' matches "$LIVE" {} + | tree_names)
	[ -n "$CANDIDATES" ] || CANDIDATES=$(find "$ROOT/boot/" -type f -name '*.dtb' \
		! -name kyocera-panel.dtb 2>/dev/null | tree_names)

	case $CANDIDATES in
	'' | *"$NL"*) ;;
	*) TREE=$CANDIDATES MODEL=${MODEL:-$CANDIDATES} ;;
	esac
}

# A TREE that is set already is taken as it is.
find_board() {
	local name

	need_helper
	find_live_tree
	BOARD='' MODEL='' CANDIDATES=''
	if [ -n "$TREE" ]; then
		set_board_by_tree "$TREE"
		return
	fi

	name=$(state_get board)
	if [ -n "$LIVE" ]; then
		set_board live-board "$LIVE"
	elif [ -n "$name" ]; then
		set_board_by_tree "$name"
	elif [ -r "$ROOT/etc/flash-kernel/machine" ]; then
		set_board board "$(head -n 1 "$ROOT/etc/flash-kernel/machine")"
	fi
	[ -n "$TREE" ] || guess_tree
	TREE=${TREE:-$name}
}

# For --board.
check_named_board() {
	local running

	if [ -z "$BOARD" ] && [ -z "$DTB$(find_dtbs "$TREE.dtb")" ]; then
		refuse_fit
		hint_at_vexpress
		die "$E_USAGE" "$ROOT/boot has no $TREE.dtb, and there are no overlays for" \
			"the board '$TREE'; known boards: $(dt names boards)"
	fi
	[ -n "$LIVE" ] && [ -n "$BOARD" ] && running=$(dt live-board "$LIVE") || return 0
	running=${running#* }
	[ "${running%% *}" = "$TREE" ] ||
		doubt "the running board is '${running#* }' and not the $MODEL;" \
			"its boot loader may load another DTB, or add overlays that hold the LCD pads"
}

hint_at_vexpress() {
	case $BOARD:$TREE$MODEL in
	:*vexpress* | :*V2P-CA9*)
		warn "the Versatile Express is installed only by 'make install VEXPRESS=y'"
		;;
	esac
}

# For a boot method that leaves the name of the DTB to U-Boot.
need_tree() {
	local some

	[ -z "$TREE" ] || return 0
	some=$(say "$CANDIDATES" | head -n 8 | tr '\n' ' ')
	some=${some% }
	[ -z "$MODEL" ] ||
		die "$E_SYSTEM" "cannot tell which DTB the board '$MODEL' boots;" \
			"give --dtb PATH${some:+, or --board with a name such as: $some}"
	die "$E_SYSTEM" "cannot tell the board, as ${ROOT:-this machine} has no running device" \
		"tree; give --board with the name of its DTB, such as: ${some:-$(dt names boards)}"
}

# Prints a line for each panel that the board can take.
board_panels() {
	dt panels "$OVERLAYS" "$BOARD" ||
		die "$E_SYSTEM" "$OVERLAYS has no overlay for $BOARD; run 'make overlays', or install again"
}
