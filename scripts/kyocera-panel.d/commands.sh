# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2153
# The commands, other than apply and doctor.

# Get ready to change files, one process at a time.
begin() {
	if [ -z "$DRY_RUN" ] && [ -r "$ROOT/boot" ] && command -v flock >/dev/null; then
		exec 9<"$ROOT/boot"
		flock 9
	fi
	state_check
	make_work
	new_plan
	# shellcheck disable=SC2034
	NEW_KERNEL=$1
}

# --dtb is a path on the board, or else a file below $ROOT.
take_dtb_option() {
	local file

	case $DTB in
	*"$NL"*) die "$E_USAGE" "--dtb: the name has a line break" ;;
	/*) find_first "$DTB" ;;
	*) false ;;
	esac || {
		[ -f "$DTB" ] || die "$E_USAGE" "--dtb: there is no file $DTB${ROOT:+ in $ROOT}"
		file=$(readlink -f -- "$DTB")
		case $file in
		"$ROOT"/*) DTB=${file#"$ROOT"} ;;
		*) die "$E_USAGE" "--dtb: $DTB is not in $ROOT; to change a loose DTB, use apply" ;;
		esac
	}
	case $DTB in
	*/kyocera-panel.dtb) die "$E_USAGE" "--dtb: that is the merged copy; name the board's own DTB" ;;
	esac
	DTB=$(resolve "$DTB")
	file=${DTB##*/}
	TREE=${TREE:-${file%.dtb}}
}

# A copy is kept, as a kernel update needs it again.
plan_own_overlay() {
	[ -n "$OVERLAY" ] || return 0
	[ -r "$OVERLAY" ] || die "$E_SYSTEM" "cannot read $OVERLAY"
	head -c "$MAX_OVERLAY" -- "$OVERLAY" >"$WORK/${OWN_OVERLAY##*/}" || no_room
	OVERLAY=$WORK/${OWN_OVERLAY##*/}
	plan_file "$OWN_OVERLAY" "$OVERLAY"
}

# Each "enable" stands by itself.
name_dropped_settings() {
	local dropped

	[ -f "$ROOT$STATE" ] || return 0
	dropped=$(state_get setting | while read -r setting; do
		case $NL$SETTINGS in
		*"$NL${setting%%=*}="*) ;;
		*) printf ' %s' "$setting" ;;
		esac
	done)
	[ -n "$OVERLAY" ] || [ -z "$(state_get overlay)" ] || dropped="$dropped --overlay"
	[ -z "$dropped" ] || say "Dropped, as it was not given again:$dropped"
}

cmd_list() {
	local named="$TREE" panels

	make_work
	find_board
	[ -z "$named" ] || check_named_board
	[ -n "$MODEL" ] || need_tree
	panels=$(board_panels) || exit
	say "$panels" | ENABLED=$(state_get panel) awk '{
		print $0 ($1 == ENVIRON["ENABLED"] ? "  (enabled)" : "")
	}'
}

cmd_enable() {
	local named="$TREE" setting

	need_helper
	PANEL=$(dt_answer panel "$@") || exit
	shift
	SETTINGS=
	for setting; do
		SETTINGS=${SETTINGS:+$SETTINGS$NL}$setting
	done
	[ -z "$DTB" ] || take_dtb_option
	[ -z "$OVERLAY" ] || check_overlay_option

	make_work
	find_board
	[ -z "$named" ] || check_named_board
	[ -z "$BOARD" ] || [ -n "$OVERLAY" ] || [ -f "$OVERLAYS/$BOARD-$PANEL.dtbo" ] || {
		board_panels >"$WORK/panels"
		die "$E_USAGE" "$PANEL does not fit the $MODEL; these do:" \
			"$(awk '{ printf "%s%s", (NR > 1 ? ", " : ""), $1 }' "$WORK/panels")"
	}

	begin ''
	plan_own_overlay
	plan_panel
	plan_saved_level
	print_file "$WORK/notes"
	name_dropped_settings

	if [ -e "$WORK/doubt" ]; then
		commit
		[ -n "$DRY_RUN" ] || say "The boot files have $PANEL, but the board may boot without" \
			"it: see above. Reboot, and run 'kyocera-panel doctor'."
	elif ! commit; then
		say "$PANEL is enabled already."
	elif [ -z "$DRY_RUN" ]; then
		say "$PANEL is enabled. Reboot; if the screen stays dark, run 'kyocera-panel doctor'."
	fi
}

cmd_status() {
	local panel settings

	state_check
	make_work
	panel=$(state_get panel) settings=$(state_get setting | tr '\n' ' ')
	DTB=$(state_get dtb)
	TREE=${TREE:-$(state_get board)}
	find_board
	find_boot_method

	printf '%-9s %s\n' panel "${panel:-none}" settings "$(say "${settings:-none}" | sed 's/ $//')" \
		board "${MODEL:-unknown}${TREE:+ ($TREE.dtb)}" boot "${BOOT:-unknown}"
	[ -z "$DTB" ] || printf '%-9s %s\n' dtb "$DTB"
	[ -z "$(state_get overlay)" ] || printf '%-9s %s\n' overlay "$OWN_OVERLAY"
	[ -z "$panel" ] || boot_files_intact ||
		warn "the boot files have lost $panel; run 'kyocera-panel refresh'"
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
	begin "${1-}"
	need_helper
	PANEL=$(dt panel "$(state_get panel)" 2>/dev/null) ||
		die "$E_SYSTEM" "$ROOT$STATE names no known panel"
	SETTINGS=$(state_get setting) DTB=$(state_get dtb)
	[ -z "$(state_get overlay)" ] || OVERLAY=$ROOT$OWN_OVERLAY
	TREE=${TREE:-$(state_get board)}
	find_board
	plan_own_overlay

	save_plan without-panel
	(plan_panel >/dev/null) || status=$?

	# U-Boot does not start a kernel after an overlay has failed to apply.
	if [ "$status" = "$E_MERGE" ]; then
		warn "the board will boot without $PANEL until 'kyocera-panel refresh' succeeds"
		restore_plan without-panel
	elif [ "$status" = "$E_USAGE" ]; then
		die "$E_SYSTEM" "$ROOT$STATE asks for that; run 'kyocera-panel enable' again"
	elif [ "$status" != 0 ]; then
		exit "$status"
	fi
	keep_saved_level
	commit
	exit "$status"
}
