# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Have the helper put PANEL, with its SETTINGS, into a copy of the board's tree.

# A property of /chosen, by which a merged tree is known wherever it is copied
TREE_MARK=kyocera-panel,enabled
# The helper's status if the change cannot be made by an overlay
NOT_AS_OVERLAY=6

is_merged() {
	grep -qs "$TREE_MARK" "$1"
}

# The boot loader's other overlays, as options for the helper, one a line
OTHERS=

# add_other B|A NAME PATH...: an overlay that is applied Before or After ours,
# at the first of the paths.
add_other() {
	local when="$1" name="$2"

	shift 2
	if find_first "$@"; then
		OTHERS=$OTHERS-$when$ROOT$FOUND$NL
	else
		warn "the overlay $name was not found, so its pads are not checked"
	fi
}

# run_merge OPTION PATH OUT: what the helper has to tell stays in $WORK/notes
# and $WORK/facts.
run_merge() {
	local status=0 IFS="$NL"

	set -f
	# shellcheck disable=SC2086
	dt merge "$1" -d "$OVERLAYS" -f "$WORK/facts" ${BOARD:+"-b$BOARD"} \
		${OVERLAY:+"-o$OVERLAY"} $OTHERS "$PANEL" "$ROOT$2" "$3" $SETTINGS \
		>"$WORK/notes" 2>"$WORK/why" || status=$?
	set +f
	[ "$status" != "$NOT_AS_OVERLAY" ] || return "$status"

	# A card may have several trees, with the same to say about each.
	if [ -s "$WORK/why" ]; then
		[ "$status" = 0 ] || true >"$WORK/warned"
		true >>"$WORK/warned"
		awk 'FILENAME == ARGV[1] { seen[$0]; next } !($0 in seen)' \
			"$WORK/warned" "$WORK/why" >&2
		[ "$status" != 0 ] || cat "$WORK/why" >>"$WORK/warned"
	fi
	[ "$status" -le "$E_WRITE" ] ||
		die "$E_SYSTEM" "kyocera-dt ended with status $status; nothing was changed"
	[ "$status" = 0 ] || { hint_at_vexpress; exit "$status"; }
}

# merge PATH: leave the tree at PATH, with the panel, in the file MERGED.
merge() {
	new_file tree
	MERGED=$NEW
	run_merge -m "$1" "$MERGED"
}

# merge_as_overlays PATH DIRECTORY: leave overlays for that tree in a new
# directory, and their names in its file "list". Fails if there can be none.
merge_as_overlays() {
	run_merge -s "$1" "$2"
}

# fact KEY: sets VALUE.
fact() {
	local key

	# shellcheck disable=SC2034
	while read -r key VALUE; do
		[ "$key" != "$1" ] || return 0
	done <"$WORK/facts"
	return 1
}

# After a merge whose other overlays are left to U-Boot
doubt_misfits() {
	! fact misfits ||
		doubt "if an overlay does not apply, U-Boot drops the device tree and the" \
			"board does not boot; remove that overlay"
}
