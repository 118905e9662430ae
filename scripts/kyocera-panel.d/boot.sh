# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2153
# Tell how the board boots, and plan for every method that may come first.

# Sets METHOD, and BOOT to its name in messages; both are empty if there is none.
find_boot_method() {
	METHOD=extlinux
	for BOOT in $EXTLINUX_PATHS; do
		! find_first "$BOOT" || return 0
	done

	METHOD=uenv BOOT=$UENV_PATH
	find_first "$UENV_PATH" && uenv_read "$FOUND" && uenv_has uname_r && return

	METHOD=flash BOOT=flash-kernel
	case $DTB in
	/boot/dtbs/*/* | /usr/lib/linux-image-*)
		[ -d "$ROOT$FLASH_KERNEL" ] && DTB='' && return
		;;
	esac
	[ -d "$ROOT$FLASH_KERNEL" ] && [ -z "$DTB" ] && flash_keeps_tree && return

	# shellcheck disable=SC2034
	TREES=$DTB UNSURE=
	[ -n "$DTB" ] || find_script_trees
	[ -d "$ROOT$FLASH_KERNEL" ] && [ -z "$TREES" ] && return

	METHOD=${TREES:+script} BOOT=${TREES%%"$NL"*}
}

refuse_unknown_method() {
	refuse_fit
	need_tree
	! find_first "$UENV_PATH" ||
		die "$E_SYSTEM" "$ROOT$UENV_PATH has no line 'uname_r=KERNEL', so its tree" \
			"cannot be found; give --dtb PATH"
	die "$E_SYSTEM" "cannot tell how the board boots: $ROOT/boot has no extlinux.conf," \
		"uEnv.txt or $TREE.dtb, and there is no flash-kernel; is it mounted?" \
		"If it is, give --dtb PATH"
}

# plan_too WHAT COMMAND...: for a method that some U-Boots try first. If its
# files are not usable, the plan stays as it was.
plan_too() {
	local what="$1" status=0

	shift
	save_plan before-rival
	# shellcheck disable=SC2034
	(OTHERS='' && "$@") || status=$?
	[ "$status" != 0 ] || return 0
	[ "$status" = "$E_SYSTEM" ] || exit "$status"
	restore_plan before-rival
	doubt "$ROOT$what is left as it is, and a U-Boot that reads it first boots without the panel"
}

plan_uenv_too() {
	uenv_read "$1"
	! uenv_has uname_r || uenv_plan "$1"
}

# Mainline's U-Boot takes the first extlinux.conf that it finds on any
# partition. BeagleBoard's runs uenvcmd before that, and then tries uname_r.
plan_rivals() {
	local path

	for path in $EXTLINUX_PATHS; do
		[ "$path" = "$BOOT" ] || ! find_first "$path" || [ "$ROOT$path" -ef "$ROOT$BOOT" ] ||
			plan_too "$path" extlinux_plan "$path"
	done

	[ "$METHOD" != script ] || return 0
	if [ "$METHOD" = extlinux ] && find_first "$UENV_PATH" &&
		grep -q '^uname_r=.' "$ROOT$FOUND"; then
		plan_too "$FOUND" plan_uenv_too "$FOUND"
	fi
	for path in $UENVCMD_PATHS; do
		[ "$path" != "$BOOT" ] || uenv_has uenvcmd || continue
		! has_uenvcmd "$path" || plan_too "$path" script_plan_uenvcmd "$path"
	done
	for path in /boot.scr /boot/firmware/boot.scr; do
		[ ! -f "$ROOT$path" ] || [ "$ROOT$path" -ef "$ROOT/boot/boot.scr" ] ||
			[ "$ROOT${path%/*}/extlinux/extlinux.conf" -ef "$ROOT$BOOT" ] ||
			doubt "U-Boot may run $ROOT$path first, and that script is left as it is"
	done
}

plan_panel() {
	find_boot_method
	[ -n "$METHOD" ] || refuse_unknown_method
	say "${MODEL:-An unknown board}, booted by $BOOT"

	case $METHOD in
	extlinux) extlinux_plan "$BOOT" ;;
	uenv) find_first "$UENV_PATH" && uenv_plan "$FOUND" ;;
	flash) flash_plan ;;
	script) script_plan ;;
	esac
	plan_rivals
}
