# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Merge overlays into a copy of the board's tree, and check the result.

# A property of /chosen, by which a merged tree is known wherever it is copied
TREE_MARK=kyocera-panel,enabled

need_dtc() {
	local tool

	for tool in dtc fdtget fdtoverlay fdtput; do
		command -v "$tool" >/dev/null ||
			die "$E_SYSTEM" "$tool is missing; install device-tree-compiler"
	done
}

is_merged() {
	grep -qs "$TREE_MARK" "$1"
}

# load_tree PATH: start $WORK/tree.dtb from that file. Sets OURS to the overlays
# for it, in order, and LACKING to the labels that they use and it lacks.
load_tree() {
	local name

	BASE=$1
	[ -r "$ROOT$BASE" ] || die "$E_SYSTEM" "cannot read $ROOT$BASE"
	cat "$ROOT$BASE" >"$WORK/tree.dtb" || no_room
	dtc -q -I dtb -O dts "$WORK/tree.dtb" >"$WORK/base.dts" 2>/dev/null ||
		die "$E_SYSTEM" "$ROOT$BASE is not a device tree, or is damaged"
	! is_merged "$WORK/tree.dtb" ||
		die "$E_SYSTEM" "$ROOT$BASE has a panel merged in already; boot from the board's own tree"

	OURS=$(described first | while read -r name compatible; do
		! grep -qF "\"$compatible\"" "$WORK/base.dts" || printf '%s.dtbo ' "$name"
	done)$BOARD-$PANEL.dtbo
	LACKING=$({
		fdtget -p "$WORK/tree.dtb" /__symbols__
		echo -
		for name in $OURS; do
			fdtget -p "$OVERLAYS/$name" /__fixups__
		done
	} 2>/dev/null | awk '$1 == "-" { ours = 1; next } !seen[$1]++ && ours { printf "%s ", $1 }')
}

# Give a tree that was built without symbols the ones that we need.
add_labels() {
	local why

	described label >"$WORK/labels" || no_room
	why=$(awk -v wanted="$LACKING" -f "$LIB/tree.awk" -f "$LIB/labels.awk" \
		"$WORK/base.dts" "$WORK/labels" 2>&1 >"$WORK/labels.dts") ||
		die "$E_MERGE" "$ROOT$BASE has no node for the label '$why'," \
			"which the $BOARD overlays need; nothing was changed"
	{
		dtc -q -I dts -O dtb -o "$WORK/labels.dtbo" "$WORK/labels.dts" &&
			apply "$WORK/labels.dtbo" >&2
	} || no_room
}

# apply FILE: merge one overlay into $WORK/tree.dtb, or say why not.
apply() {
	fdtoverlay -i "$WORK/tree.dtb" -o "$WORK/next.dtb" "$1" >"$WORK/why" 2>&1 &&
		mv "$WORK/next.dtb" "$WORK/tree.dtb" && return
	sed -n '$s/.*: //p' "$WORK/why"
	return 1
}

# overlays_for FILE: the directory of those of our overlays whose pad lists have
# as many words as that tree's multiplexer reads.
overlays_for() {
	local mux cells

	if [ "$(described soc)" != am335x ] ||
		! mux=$(fdtget "$1" /__symbols__ am33xx_pinmux 2>/dev/null); then
		say "$OVERLAYS"
		return
	fi
	# The default is the kernel's.
	cells=$(fdtget -d 1 "$1" "$mux" '#pinctrl-cells')
	case $cells in
	1 | 2) say "$OVERLAYS/pinctrl-cells-$cells" ;;
	*) die "$E_MERGE" "$mux has #pinctrl-cells = <$cells>, and the overlays" \
		"exist for 1 and 2; nothing was changed" ;;
	esac
}

# Sets OURS_DIR to where the overlays were taken from.
apply_ours() {
	local name why

	[ -z "$LACKING" ] || add_labels
	OURS_DIR=$(overlays_for "$WORK/tree.dtb") || exit
	for name in $OURS; do
		[ -f "$OURS_DIR/$name" ] ||
			die "$E_SYSTEM" "$OURS_DIR/$name is missing; run 'make overlays', or install again"
		why=$(apply "$OURS_DIR/$name") ||
			die "$E_MERGE" "$name does not apply to $ROOT$BASE ($why); nothing was changed"
	done
	fdtput -p -t s "$WORK/tree.dtb" /chosen "$TREE_MARK" "$PANEL" || no_room
}

# apply_other NAME PATH...: an overlay of the user's, at the first of the paths.
apply_other() {
	local name="$1" path why

	shift
	if ! path=$(first_file "$@"); then
		warn "the overlay $name was not found, so its pads are not checked"
	elif ! why=$(apply "$ROOT$path"); then
		warn "the overlay $name does not apply ($why), so its pads are not checked"
	fi
}

check_pads() {
	local group pad mux ours holder

	dtc -q -I dtb -O dts "$WORK/tree.dtb" >"$WORK/tree.dts" || no_room
	awk -f "$LIB/tree.awk" -f "$LIB/pads.awk" "$WORK/tree.dts" >"$WORK/conflicts" || no_room
	[ -s "$WORK/conflicts" ] || return 0
	! group=$(sed -n 's/^misread //p' "$WORK/conflicts" | head -n 1 | grep .) ||
		die "$E_MERGE" "the pad list of $group does not fit the #pinctrl-cells of" \
			"$ROOT$BASE; write it with AM33XX_PADCONF. Nothing was changed"
	while read -r pad mux ours holder; do
		warn "pad $pad$(header_pin "$mux" "$pad") of $mux is held by $holder, and $ours needs it"
	done <"$WORK/conflicts"
	die "$E_MERGE" "disable the holder, or remove the overlay that adds it; nothing was changed"
}

# merge PATH: leave the tree at PATH, with the panel, in $WORK/tree.dtb.
merge() {
	load_tree "$1"
	apply_ours
	check_pads
}
