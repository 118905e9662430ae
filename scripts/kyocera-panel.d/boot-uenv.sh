# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# BeagleBoard's images: their U-Boot reads /boot/uEnv.txt, and takes the tree
# from a directory of the kernel that uname_r names.

# shellcheck disable=SC2034
UENV_PATH=/boot/uEnv.txt

# uenv_read PATH: as in U-Boot, the last line for a key counts.
uenv_read() {
	local line

	load_text "$1"
	UENV=$NL
	while IFS= read -r line; do
		case ${line%%=*} in
		uname_r | uenvcmd | dtb | dtb_overlay | uboot_* | enable_uboot_* | disable_uboot_*)
			UENV=$NL$line$UENV
			;;
		esac
	done <"$WORK/lines"
}

# uenv_has KEY: sets VALUE, and fails if that is empty.
uenv_has() {
	VALUE=
	case $UENV in
	*"$NL$1="*) VALUE=${UENV#*"$NL$1="} VALUE=${VALUE%%"$NL"*} ;;
	esac
	[ -n "$VALUE" ]
}

# uenv_edit_holds PATH: fails if a later line gives a key of ours another value.
uenv_edit_holds() {
	awk '
		{ sub(/^[ \t]*/, ""); key = $0; sub(/=.*/, "", key) }
		/^# kyocera-panel (begin:|end)/ { inside = $3 != "end" }
		/^#/ || !/=/ { next }
		inside { ours[key] = $0 }
		{ last[key] = $0 }
		END { for (key in ours) if (ours[key] != last[key]) exit 1 }' "$ROOT$1"
}

# uenv_tree KERNEL NAME: where U-Boot finds a tree.
uenv_tree() {
	first_file "/boot/dtbs/$1/$2" "/usr/lib/linux-image-$1/$2" \
		"/lib/firmware/$1/device-tree/$2" "/boot/dtb-$1/$2" \
		"/boot/dtbs/$2" "/boot/dtb/$2" "/boot/$2"
}

# The tree that boots when overlays are off.
uenv_plain_tree() {
	uenv_has dtb || { need_tree && VALUE=$TREE.dtb; }
	uenv_tree "$1" "$VALUE" ||
		die "$E_SYSTEM" "$ROOT$UENV_PATH boots the kernel '$1', but" \
			"$ROOT/boot/dtbs/$1 has no '$VALUE'"
}

# With overlays on, U-Boot prefers a tree that leaves HDMI and eMMC to them.
uenv_overlay_tree() {
	uenv_has uboot_base_dtb || VALUE=$TREE-uboot.dtb
	first_file "/boot/dtbs/$1/$VALUE" || uenv_plain_tree "$1"
}

# uenv_add_overlay B|A KERNEL NAME
uenv_add_overlay() {
	add_other "$1" "$3" "/boot/dtbs/$2/$3" "/boot/dtbs/$2/overlays/$3" \
		"/lib/firmware/$3" "/${3#/}"
}

# uenv_add_others KERNEL SLOT TREE: the other overlays in U-Boot's order, where
# ours comes at SLOT.
uenv_add_others() {
	local key when=B

	OTHERS=
	for key in 0 1 2 3 4 5 6 7; do
		[ "$key" != "$2" ] || when=A
		case $key in
		[0-3]) ! uenv_has "disable_uboot_overlay_addr$key" || continue ;;
		esac
		! uenv_has "uboot_overlay_addr$key" || uenv_add_overlay "$when" "$1" "$VALUE"
	done
	USERS_OWN=$OTHERS

	# U-Boot adds these by itself, to a tree that was made for that.
	case $3 in
	*-uboot.dtb | "$DTB")
		for key in emmc:BB-BONE-eMMC1-01-00A0.dtbo adc:BB-ADC-00A0.dtbo; do
			uenv_has "disable_uboot_overlay_${key%:*}" ||
				uenv_add_overlay "$when" "$1" "${key#*:}" 2>/dev/null
		done
		;;
	esac

	for key in uboot_overlay_pru uboot_overlay_pru_add dtb_overlay; do
		uenv_has "$key" || continue
		USERS_OWN=1
		uenv_add_overlay "$when" "$1" "$VALUE"
	done
}

# The kernels that uname_r could name, other than the one that it does.
uenv_other_kernels() {
	local file seen="$NL$1$NL"

	for file in "$ROOT"/boot/dtbs/*/ "$ROOT"/boot/vmlinuz-*; do
		[ -e "$file" ] || continue
		file=${file%/}
		file=${file##*/}
		file=${file#vmlinuz-}
		case $seen in
		*"$NL$file$NL"*) ;;
		*) say "$file" && seen=$seen$file$NL ;;
		esac
	done
}

uenv_has_own_tree() {
	case $(uenv_overlay_tree "$1" 2>/dev/null) in
	"/boot/dtbs/$1"/*) ;;
	*) return 1 ;;
	esac
}

# uenv_try_kernel KERNEL SLOT PATH OUT, for a subshell: in a directory of its own,
# so that the notes, facts and warnings stay those of the kernel that boots.
uenv_try_kernel() {
	local WORK="$WORK/trial"

	mkdir -p "$WORK" || no_room
	uenv_add_others "$1" "$2" "$3"
	merge_as_overlays "$3" "$4"
}

uenv_same_as_ours() {
	local file

	for file in "$WORK/ours"/*; do
		cmp -s "$file" "$1/${file##*/}" || return
	done
}

# uenv_is_mixed KERNEL SLOT: do the card's other kernels need other overlays?
# Its owner may go back to one by changing uname_r, which runs no hook. Leaves
# the overlays of each in $WORK/for-KERNEL.
uenv_is_mixed() {
	local kernel base mixed=1

	uenv_other_kernels "$1" >"$WORK/kernels" || no_room
	while read -r kernel; do
		base=$(uenv_overlay_tree "$kernel" 2>/dev/null) || continue
		(uenv_try_kernel "$kernel" "$2" "$base" "$WORK/for-$kernel") 2>/dev/null
		case $? in
		0) uenv_same_as_ours "$WORK/for-$kernel" || mixed=0 ;;
		"$E_WRITE") no_room ;;
		*) rm -rf "$WORK/for-$kernel" && mixed=0 ;;
		esac
	done <"$WORK/kernels"
	return "$mixed"
}

# uenv_plan_copies FROM DIRECTORY
uenv_plan_copies() {
	local name

	while read -r name; do
		plan_file "$2/$name" "$1/$name"
	done <"$1/list"
}

# Give each kernel the overlays for its own tree. One that they do not fit gets
# none, and boots without the panel.
uenv_plan_each_kernel() {
	local kernel

	uenv_plan_copies "$WORK/ours" "/boot/dtbs/$1/overlays/kyocera-panel"
	while read -r kernel; do
		if uenv_has_own_tree "$kernel" && cmp -s "$WORK/ours/list" "$WORK/for-$kernel/list"; then
			uenv_plan_copies "$WORK/for-$kernel" "/boot/dtbs/$kernel/overlays/kyocera-panel"
		else
			warn "Linux $kernel will boot without $PANEL, which does not fit its tree"
		fi
	done <"$WORK/kernels"
}

# uenv_plan_slots PATH PLACE FREE: ours take the highest of the free slots, as
# users fill them from 4 up.
uenv_plan_slots() {
	local conf="$1" place="$2" free="$3" names='' lines='' name

	while read -r name; do
		names="$name $names"
	done <"$WORK/ours/list"
	for name in $names; do
		[ -n "$free" ] ||
			die "$E_SYSTEM" "$ROOT$conf leaves none of uboot_overlay_addr4" \
				"to 7 for $name; free one"
		lines="uboot_overlay_addr${free##* }=$place/$name $lines" free=${free% *}
	done

	if uenv_has enable_uboot_cape_universal; then
		say "Cape-universal (config-pin) goes off, as it holds every header pad."
		lines="enable_uboot_cape_universal= $lines"
	fi
	# shellcheck disable=SC2086
	edit_text "$conf" '' enable_uboot_overlays=1 disable_uboot_overlay_video=1 $lines
}

# uenv_plan_overlays PATH KERNEL: fails if overlays will not do.
#
# They get a full path outside any kernel's directory, which every version of
# that U-Boot takes and no kernel update disturbs. On a mixed card they get a
# relative one, which it looks for beside the kernel's tree.
uenv_plan_overlays() {
	local base slot free=

	base=$(uenv_overlay_tree "$2") || exit
	for slot in 4 5 6 7; do
		uenv_has "uboot_overlay_addr$slot" || free="$free $slot"
	done
	uenv_add_others "$2" "${free##* }" "$base"
	# Turning overlays on would bring in those that the user has left off.
	[ -z "$USERS_OWN" ] || uenv_has enable_uboot_overlays || return
	merge_as_overlays "$base" "$WORK/ours" || return

	if uenv_is_mixed "$2" "${free##* }"; then
		uenv_has_own_tree "$2" || return
		uenv_plan_each_kernel "$2"
		uenv_plan_slots "$1" kyocera-panel "$free"
	else
		uenv_plan_copies "$WORK/ours" /boot/kyocera-panel
		uenv_plan_slots "$1" /boot/kyocera-panel "$free"
	fi
	doubt_misfits
}

# The tree that boots now
uenv_base() {
	if uenv_has enable_uboot_overlays && uenv_has uboot_base_dtb; then
		uenv_overlay_tree "$1"
	else
		uenv_plain_tree "$1"
	fi
}

uenv_plan_tree() {
	local base

	base=${DTB:-$(uenv_base "$2")} || exit
	# shellcheck disable=SC2034
	OTHERS=
	! uenv_has enable_uboot_overlays || uenv_add_others "$2" none "$base"
	merge "$base"

	# U-Boot looks in /boot last, so every kernel finds the tree there.
	plan_file /boot/kyocera-panel.dtb "$MERGED"
	edit_text "$1" '' enable_uboot_overlays= dtb=kyocera-panel.dtb
}

# uenv_plan PATH, which has been read
uenv_plan() {
	local kernel

	uenv_has uname_r
	kernel=$VALUE
	refuse_old_kernel "$kernel"
	# A kernel's own tree is followed to the next kernel.
	case $DTB in
	/boot/dtbs/*/*) ! find_first "/boot/dtbs/$kernel/${DTB#/boot/dtbs/*/}" || DTB=$FOUND ;;
	esac

	# Turning overlays on would make U-Boot drop a tree that the user chose.
	if [ -n "$DTB" ] || { uenv_has dtb && ! uenv_has enable_uboot_overlays; } ||
		! uenv_plan_overlays "$1" "$kernel"; then
		uenv_plan_tree "$1" "$kernel"
	fi
	check_drivers "$kernel"
}
