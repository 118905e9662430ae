# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What is enabled, and which files that took. The format is in the manual page.

STATE=/var/lib/kyocera-panel/state
STATE_FORMAT=1
OWN_OVERLAY=/var/lib/kyocera-panel/own-overlay.dtbo
# One byte more than the helper takes
# shellcheck disable=SC2034
MAX_OVERLAY=8388609

# Every value of a key, one a line.
state_get() {
	[ ! -f "$ROOT$STATE" ] || sed -n "s/^$1=//p" "$ROOT$STATE"
}

state_check() {
	local format dir

	[ -e "$ROOT$STATE" ] || return 0
	format=$(state_get format)
	[ "$format" = "$STATE_FORMAT" ] ||
		die "$E_SYSTEM" "$ROOT$STATE has format '$format', and this version reads" \
			"format $STATE_FORMAT: it is damaged, or from a newer kyocera-panel"

	for dir in /boot/firmware /boot; do
		state_get file | grep -q "^$dir/" || continue
		[ -n "$(find "$ROOT$dir/" ! -type d 2>/dev/null)" ] ||
			die "$E_SYSTEM" "$ROOT$dir has no files; mount it, or, if they" \
				"are gone for good, remove $ROOT$STATE"
	done
}

# The state for PANEL on TREE, with the paths in those files.
state_text() {
	local file path

	printf 'format=%s\npanel=%s\nboard=%s\n' "$STATE_FORMAT" "$PANEL" "$TREE" || return
	[ -z "$SETTINGS" ] || say "$SETTINGS" | sed 's/^/setting=/' || return
	[ -z "$DTB" ] || say "dtb=$DTB" || return
	[ -z "$OVERLAY" ] || say "overlay=$OWN_OVERLAY" || return
	for file; do
		while IFS= read -r path; do
			say "file=$path" || return
		done <"$file"
	done
}

# A --dtb that would have been found anyway is not stored, so that the next
# kernel's tree takes its place.
unpin_dtb() {
	! [ "$ROOT$DTB" -ef "$ROOT$1" ] || DTB=
}

edit_holds() {
	is_edited "$ROOT$1" || return
	if [ "$1" = "$(resolve "$UENV_PATH")" ]; then
		uenv_edit_holds "$1"
	else
		extlinux_edit_holds "$1"
	fi
}

# Do the boot files still hold what "enable" wrote?
boot_files_intact() {
	local path

	state_get file | grep -v "^/var/lib/" >"$WORK/owned" || return
	while read -r path; do
		case $path in
		*/kyocera-panel[./]*) [ -f "$ROOT$path" ] ;;
		*) is_merged "$ROOT$path" || edit_holds "$path" ;;
		esac || return
	done <"$WORK/owned"
}
