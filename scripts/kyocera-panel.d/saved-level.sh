# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# systemd saves a backlight's level at shutdown, and restores it at boot. Level
# 6 of 7 is nearly dark once the backlight has 100, so it is replaced.

SAVED_LEVELS=/var/lib/systemd/backlight

# Or else it would save the running level over ours when the board shuts down.
stop_saving_level() {
	[ -n "$ROOT$DRY_RUN" ] || [ ! -d /run/systemd/system ] ||
		systemctl -q stop "systemd-backlight@backlight:$1.service" 2>/dev/null || true
}

# What the user has set since "enable" stays.
keep_saved_level() {
	state_get file | grep "^$SAVED_LEVELS/" >>"$WORK/owned" || true
}

# After a merge
plan_saved_level() {
	local level name file original

	fact level || return 0
	if [ "$PANEL$SETTINGS" = "$(state_get panel)$(state_get setting)" ] &&
		grep -qs "^file=$SAVED_LEVELS/" "$ROOT$STATE"; then
		keep_saved_level
		return
	fi

	level=${VALUE%% *} name=${VALUE#* }
	stop_saving_level "$name"
	for file in "$ROOT$SAVED_LEVELS"/*backlight:"$name"; do
		[ -f "$file" ] || continue
		say "$level" >"$WORK/level" || no_room
		original=$file$BACKUP
		[ -f "$original" ] || original=$file
		plan_file "${file#"$ROOT"}" "$WORK/level" "$original"
	done
}
