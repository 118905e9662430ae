# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2153
# apply: from one DTB to another, with no boot files.

check_overlay_option() {
	case $OVERLAY in
	*.dts | *.dtso | *.dtsi)
		die "$E_USAGE" "--overlay: $OVERLAY is source; compile it with 'dtc -@' first"
		;;
	esac
	[ -f "$OVERLAY" ] || die "$E_USAGE" "--overlay: there is no file $OVERLAY"
}

cmd_apply() {
	local panel="$1" in="$2" name="$3" out="$3"

	shift 3
	need_helper
	BOARD=
	[ -z "$OVERLAY" ] || check_overlay_option
	if [ -n "$TREE" ]; then
		set_board board "$TREE"
		[ -n "$BOARD" ] || die "$E_USAGE" "there are no overlays for the board '$MODEL';" \
			"leave out --board, or give one of: $(dt names boards)"
	fi
	[ -z "$DRY_RUN" ] || { make_work && out=$WORK/${name##*/}; }

	dt merge -d "$OVERLAYS" ${BOARD:+-b "$BOARD"} ${OVERLAY:+-o "$OVERLAY"} \
		"$panel" "$in" "$out" "$@" || exit
	say "${DRY_RUN:+would }write $name"
}
