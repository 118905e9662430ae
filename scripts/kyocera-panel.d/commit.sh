# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Change files so that the board boots at every moment.
#
# A plan names the files that the panel needs; those of the last plan that it
# does not name are put back. All new content is first written beside its
# place, so a full disk stops us before anything has changed. Then come only
# renames and removals, in this order: the state, backups, files in the order
# planned (a boot loader's own file last), files to put back.

BACKUP=.kyocera-backup
STAGED=.kyocera-new

new_plan() {
	local list

	for list in owned journal backups files undo finish notes facts; do
		true >"$WORK/$list" || no_room
	done
}

# save_plan NAME, with what the last merge had to tell
save_plan() {
	local list

	for list in owned backups files notes facts; do
		cat "$WORK/$list" >"$WORK/$list.$1" || no_room
	done
}

restore_plan() {
	local list

	for list in owned backups files notes facts; do
		cat "$WORK/$list.$1" >"$WORK/$list" || no_room
	done
}

# step LIST VERB CONTENT PATH
step() {
	say "$2 $3 $4" >>"$WORK/$1" || no_room
}

# step_write LIST FILE PATH
step_write() {
	new_file content
	say "$2" >"$NEW" || no_room
	step "$1" write "${NEW##*/}" "$3"
}

step_update() {
	{ [ -e "$ROOT$3" ] && cmp -s "$2" "$ROOT$3"; } || step_write "$@"
}

step_remove() {
	[ ! -e "$ROOT$2" ] || step "$1" remove - "$2"
}

# plan_file PATH FILE [ORIGINAL]: PATH is to hold FILE, and to get ORIGINAL back.
plan_file() {
	local path

	# Two boot methods may load one file.
	while read -r path; do
		[ "$path" != "$1" ] || return 0
	done <"$WORK/owned"
	say "$1" >>"$WORK/owned" || no_room
	[ -z "${3-}" ] || step_update backups "$3" "$1$BACKUP"
	step_update files "$2" "$1"
}

# The boot loader's files that hold an edit of ours.
edited_paths() {
	local path

	for path in $EXTLINUX_PATHS $UENV_PATH; do
		[ -L "$ROOT$path" ] && path=$(resolve "$path")
		[ ! -f "$ROOT$path" ] || ! is_edited "$ROOT$path" || say "$path"
	done
}

# The paths that show a change of ours, whatever the state says.
changed_paths() {
	local file edited

	edited=$(edited_paths)
	if [ ! -e "$ROOT$STATE" ]; then
		for file in "$ROOT"/boot/*.dtb "$ROOT"/boot/dtb/*.dtb "$ROOT"/boot/dtbs/*.dtb; do
			! find_first "${file#"$ROOT"}" || [ ! -f "$ROOT$FOUND$BACKUP" ] || say "$FOUND"
		done
		[ -z "$edited" ] || own_paths
	fi
	merged_copies
	[ -z "$edited" ] || say "$edited"
}

# The files that we add beside an edit.
own_paths() {
	local file

	for file in "$ROOT"/boot/kyocera-panel/*.dtbo "$ROOT/boot/kyocera-panel.dtb" \
		"$ROOT"/boot/dtbs/*/overlays/kyocera-panel/*.dtbo "$ROOT$MENU_PATH"; do
		[ ! -f "$file" ] || say "${file#"$ROOT"}"
	done
	for file in $EXTLINUX_PATHS; do
		[ ! -f "$ROOT${file%/*}/kyocera-panel.dtb" ] || say "${file%/*}/kyocera-panel.dtb"
	done
}

# Does a line of the user's own load this file of ours?
is_named() {
	local path

	for path in $EXTLINUX_PATHS $UENV_PATH; do
		path=$(first_file "$path") || continue
		unedited "$ROOT$path" | grep -v '^[[:space:]]*#' | grep -qF "${1##*/}" &&
			warn "keeping $ROOT$1, as a line of $ROOT$path names it" && return
	done
	return 1
}

plan_undo() {
	local path="$1" original='' file

	# Left by a run that was killed
	for file in "$ROOT$path"*"$STAGED"-*; do
		step_remove finish "${file#"$ROOT"}"
	done

	case $path in
	*/kyocera-panel[./]*)
		# One that has a backup is the user's, whatever its name.
		if [ ! -f "$ROOT$path$BACKUP" ]; then
			# shellcheck disable=SC2034
			if is_named "$path"; then KEPT=1; else step_remove undo "$path"; fi
			return
		fi
		;;
	"$SAVED_LEVELS"/*)
		stop_saving_level "${path##*:}"
		[ ! -f "$ROOT$path$BACKUP" ] || step undo restore - "$path"
		return
		;;
	esac

	if is_merged "$ROOT$path"; then
		find_original "$path"
		[ -n "$ORIGINAL" ] || step_remove undo "$path"
		original=${ORIGINAL:+$ROOT$ORIGINAL}
	elif is_edited "$ROOT$path"; then
		new_file original
		original=$NEW
		original_text "$path" >"$original" || no_room
	fi

	# Renaming the backup needs no free space.
	if [ -n "$original" ] && cmp -s "$original" "$ROOT$path$BACKUP"; then
		step undo restore - "$path"
	else
		[ -z "$original" ] || step_write undo "$original" "$path"
		step_remove undo "$path$BACKUP"
	fi
}

# Complete the plan. With no PANEL, the state goes too.
close_plan() {
	local path

	{ state_get file && changed_paths; } >"$WORK/before" || no_room
	true >"$WORK/obsolete" || no_room
	[ ! -s "$WORK/before" ] || awk 'FILENAME == ARGV[1] { seen[$0] = 1; next }
		{ paths[++count] = $0 }
		END { for (; count; count--) if (!seen[paths[count]]++) print paths[count] }
	' "$WORK/owned" "$WORK/before" >"$WORK/obsolete" || no_room
	while read -r path; do
		plan_undo "$path"
	done <"$WORK/obsolete"

	if [ -z "$PANEL" ]; then
		step_remove finish "$STATE"
		return
	fi
	# Until the old files are back, the state must list them too.
	state_text "$WORK/obsolete" "$WORK/owned" >"$WORK/state" || no_room
	step_update journal "$WORK/state" "$STATE"
	if [ -s "$WORK/obsolete" ]; then
		state_text "$WORK/owned" >"$WORK/last-state" || no_room
		step_write finish "$WORK/last-state" "$STATE"
	fi
}

# each_step FUNCTION: call it with the verb, content, file and staged file.
each_step() {
	local list verb content path

	for list in journal backups files undo finish; do
		while read -r verb content path; do
			[ "$content" = - ] || IFS= read -r content <"$WORK/$content"
			"$1" "$verb" "$content" "$ROOT$path" "$ROOT$path$STAGED-$list"
		done <"$WORK/$list"
	done
}

# An absolute link to a directory would lead into this machine's own files.
confine_step() {
	local dir="${3%/*}"

	while [ ! -e "$dir" ] && [ ! -L "$dir" ]; do
		dir=${dir%/*}
	done
	physical "$dir" || PHYSICAL=$(readlink -f "$dir")
	case $PHYSICAL/ in
	"$ROOT"/*) ;;
	*) die "$E_SYSTEM" "$dir leads out of $ROOT; nothing was changed" ;;
	esac
}

show_step() {
	local line

	[ "$3" != "$ROOT$STATE" ] || return 0
	say "would $1 $3"
	if [ "${2#"$WORK/edited"}" != "$2" ] && command -v diff >/dev/null; then
		diff -U 0 "$3" "$2" >"$WORK/diff"
		{
			read -r _ && read -r _
			while IFS= read -r line; do
				case $line in
				[-+]*) say "    $line" ;;
				esac
			done
		} <"$WORK/diff"
	fi
}

stage_step() {
	local why

	[ "$1" = write ] || return 0
	why=$({
		mkdir -p "${3%/*}" && rm -f "$4" && {
			# For its owner and mode, where the file system has them
			cp -p "${3%"$BACKUP"}" "$4" 2>/dev/null
			cat "$2" >"$4"
		} && sync "$4"
	} 2>&1) || die "$E_WRITE" "cannot write $3: ${why##*: }; nothing was changed"
}

unstage_step() {
	local file

	for file in "$3$STAGED"-*; do
		[ ! -e "$file" ] || rm -f "$file"
	done
	case $3 in
	*/overlays/kyocera-panel/*) rmdir "${3%/*}" "${3%/*/*}" "${3%/*/*/*}" ;;
	*/kyocera-panel/*) rmdir "${3%/*}" ;;
	*/u-boot-menu/conf.d/*) rmdir "${3%/*}" "${3%/*/*}" ;;
	esac
} 2>/dev/null

take_step() {
	local why

	why=$({
		case $1 in
		write) mv -f "$4" "$3" ;;
		restore) mv -f "$3$BACKUP" "$3" ;;
		remove) rm -f "$3" ;;
		esac && sync "${3%/*}"
	} 2>&1) || die "$E_WRITE" "cannot $1 $3: ${why##*: }; the board still boots," \
		"and the same command will finish the job"
	[ "$3" = "$ROOT$STATE" ] || say "$1 $3"
}

# Carry the plan out. Fails if there was nothing to do.
commit() {
	local list steps=

	close_plan
	for list in journal backups files undo finish; do
		[ ! -s "$WORK/$list" ] || steps=1
	done
	[ -n "$steps" ] || return 1
	[ -z "$ROOT" ] || each_step confine_step
	if [ -n "$DRY_RUN" ]; then
		each_step show_step
	else
		trap 'each_step unstage_step; rm -rf "$WORK"' EXIT
		each_step stage_step
		trap '' HUP INT PIPE TERM
		each_step take_step
	fi
	return 0
}
