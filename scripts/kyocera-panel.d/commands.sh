# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# list, enable, disable and refresh.

check_module() {
	[ -z "$1" ] || [ ! -f "$ROOT/lib/modules/$1/modules.dep" ] ||
		has_module "$1" "panel-kyocera-$PANEL" ||
		warn "the module panel-kyocera-$PANEL is not installed for Linux $1;" \
			"the panel stays dark until it is"
}

booted_by() {
	say "$MODEL, booted by $1"
}

# Plan for the first boot method that is there, in the order that U-Boot tries.
plan_panel() {
	local path uenv

	for path in $EXTLINUX_PATHS; do
		first_file "$path" >/dev/null || continue
		booted_by "$path"
		extlinux_plan "$path"
		return
	done

	path=$(first_file "/boot/$TREE.dtb" "/boot/dtb/$TREE.dtb" "/boot/dtbs/$TREE.dtb") || path=
	uenv=$(first_file "$UENV_PATH") && load_text "$uenv"
	if [ -n "$uenv" ] && [ -n "$(uenv_get uname_r)" ]; then
		booted_by "$UENV_PATH"
		uenv_plan "$uenv"
	elif [ -d "$ROOT$FLASH_KERNEL" ] && { [ -z "$path" ] || flash_keeps_tree; }; then
		booted_by flash-kernel
		flash_plan
	elif [ -n "$path" ]; then
		booted_by "$path"
		tree_plan "$path"
	elif [ -n "$uenv" ]; then
		die "$E_SYSTEM" "$ROOT$uenv has no line 'uname_r=KERNEL', so its tree cannot be found"
	else
		die "$E_SYSTEM" "cannot tell how the board boots: $ROOT/boot has no extlinux.conf," \
			"uEnv.txt or $TREE.dtb, and there is no flash-kernel; is it mounted?"
	fi
}

# Get ready to change files, one process at a time.
begin() {
	if [ -r "$ROOT/boot" ] && command -v flock >/dev/null; then
		exec 9<"$ROOT/boot"
		flock 9
	fi
	state_check
	make_work
	new_plan
	# shellcheck disable=SC2034
	NEW_KERNEL=$1
}

cmd_list() {
	local panels

	find_board
	panels=$(board_panels) || exit
	say "$panels" | ENABLED=$(state_get panel) awk '{
		about = substr($0, length($1 $2) + 3)
		printf "%s  %-19s  %s%s\n", $1, $2, about, $1 == ENVIRON["ENABLED"] ? "  (enabled)" : ""
	}'
}

cmd_enable() {
	local panels

	PANEL=$(panel_of "$1") || die "$E_USAGE" "there is no panel '$1'; known panels: $(panel_names)"
	find_board
	panels=$(board_panels) || exit
	[ -f "$OVERLAYS/$BOARD-$PANEL.dtbo" ] ||
		die "$E_USAGE" "$PANEL does not fit the $MODEL; these do: $(first_words "$panels")"
	need_dtc
	begin ''
	plan_panel
	if ! commit; then
		say "$PANEL is enabled already."
	elif [ -z "$DRY_RUN" ]; then
		say "$PANEL is enabled. Reboot; if the screen stays dark, run 'kyocera-panel doctor'."
	fi
}

cmd_disable() {
	local path

	if [ ! -e "$ROOT$STATE" ] && [ -z "$(changed_paths)" ]; then
		for path in $(own_paths); do
			! is_named "$path" || return 0
		done
		say "No panel is enabled."
		return
	fi
	begin ''
	PANEL='' KEPT=''
	commit
	[ -n "$DRY_RUN$KEPT" ] || say "No panel is enabled from the next boot on."
}

cmd_refresh() {
	local status=0

	[ -e "$ROOT$STATE" ] || return 0
	begin "$1"
	PANEL=$(panel_of "$(state_get panel)") || die "$E_SYSTEM" "$ROOT$STATE names no known panel"
	TREE=${TREE:-$(state_get board)}
	find_board
	need_dtc
	(plan_panel >/dev/null) || status=$?

	# U-Boot does not start a kernel after an overlay has failed to apply.
	if [ "$status" = "$E_MERGE" ]; then
		warn "the board will boot without $PANEL until 'kyocera-panel refresh' succeeds"
		new_plan
	elif [ "$status" != 0 ]; then
		exit "$status"
	fi
	commit
	exit "$status"
}
