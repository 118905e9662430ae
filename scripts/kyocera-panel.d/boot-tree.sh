# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Replace a tree by a merged one, and do so for flash-kernel.
#
# flash-kernel copies a kernel's tree to /boot/dtbs/KERNEL each time it runs,
# and prefers one in /etc/flash-kernel/dtbs. Writing both spares running it.

FLASH_KERNEL=/etc/flash-kernel

# find_flash_source KERNEL NAME: sets FOUND to the tree that flash-kernel would
# take, but for us.
find_flash_source() {
	if find_file "$FLASH_KERNEL/dtbs" "$2"; then
		find_original "$FOUND"
		FOUND=$ORIGINAL
		[ -z "$FOUND" ] || return 0
	fi
	find_file "/usr/lib/linux-image-$1" "$2" ||
		die "$E_SYSTEM" "$ROOT/usr/lib/linux-image-$1 has no $2"
}

# The kernel of a path in /boot/dtbs
kernel_of() {
	set -- "${1#/boot/dtbs/}"
	say "${1%%/*}"
}

# find_original PATH: sets ORIGINAL to where the tree is that PATH would hold but
# for us; to nothing if there would be no such file.
find_original() {
	ORIGINAL=$1
	is_merged "$ROOT$1" || return 0
	ORIGINAL=$1$BACKUP
	[ ! -f "$ROOT$ORIGINAL" ] || return 0
	case $1 in
	"$FLASH_KERNEL"/*) ORIGINAL= ;;
	/boot/dtbs/*/*) find_flash_source "$(kernel_of "$1")" "${1##*/}" && ORIGINAL=$FOUND ;;
	*) die "$E_SYSTEM" "$ROOT$1$BACKUP is gone; put the board's own DTB at $ROOT$1" ;;
	esac
}

# The paths to which flash-kernel or we have copied a merged tree.
merged_copies() {
	local file

	[ -d "$ROOT$FLASH_KERNEL" ] || return 0
	find "$ROOT$FLASH_KERNEL/dtbs" "$ROOT/boot/dtbs" -type f -name '*.dtb' \
		-exec grep -l "$TREE_MARK" {} + 2>/dev/null |
		while read -r file; do
			say "${file#"$ROOT"}"
		done
}

# plan_tree PATH: replace it by MERGED.
plan_tree() {
	ORIGINAL=
	[ ! -f "$ROOT$1" ] || find_original "$1"
	plan_file "$1" "$MERGED" "${ORIGINAL:+$ROOT$ORIGINAL}"
}

# flash_plan_copy KERNEL
flash_plan_copy() {
	local base copy

	find_flash_source "$1" "$TREE.dtb"
	base=$FOUND
	merge "$base"
	find_file "/boot/dtbs/$1" "$TREE.dtb" || return
	copy=$FOUND
	if [ "$1" = "$NEW_KERNEL" ]; then
		# Its package may have changed under the same name.
		plan_file "$copy" "$MERGED" "$ROOT$base"
	else
		plan_tree "$copy"
	fi
}

# flash-kernel may be installed on a board that it does not know.
flash_keeps_tree() {
	local dir

	for dir in "$ROOT"/boot/dtbs/*/; do
		find_file "${dir#"$ROOT"}" "$TREE.dtb" && return
	done
	return 1
}

# Does flash-kernel append this board's tree to the kernel, or copy it elsewhere?
flash_moves_tree() {
	set -- "$ROOT"/usr/share/flash-kernel/db/*.db
	grep -qsE '^(DTB-Append|Boot-DTB-Path)' "$ROOT$FLASH_KERNEL/db" || {
		[ -f "$1" ] && awk -v id="$TREE.dtb" '
			!NF { ours = moves = 0 }
			$1 == "DTB-Id:" { sub(/.*\//, "", $2); ours = $2 == id }
			/^(DTB-Append-From:|DTB-Append: *yes|Boot-DTB-Path:)/ { moves = 1 }
			ours && moves { found = 1 }
			END { exit !found }' "$@"
	}
}

flash_plan() {
	local newest path kernel

	set -- "$ROOT"/boot/vmlinuz-*
	newest=$1
	[ $# -eq 1 ] || newest=$(printf '%s\n' "$@" | sort -V)
	newest=${newest##*/vmlinuz-}
	[ -e "$ROOT/boot/vmlinuz-$newest" ] ||
		die "$E_SYSTEM" "$ROOT/boot has no vmlinuz-*; is it mounted?"
	need_tree
	refuse_old_kernel "$newest"

	# An older kernel keeps the panel if it can, and else gets its own tree back.
	merged_copies >"$WORK/copies" || no_room
	while read -r path; do
		[ "${path#/boot/dtbs/}" != "$path" ] || continue
		kernel=$(kernel_of "$path")
		[ "$kernel" = "$newest" ] || (flash_plan_copy "$kernel")
	done <"$WORK/copies"

	if ! flash_plan_copy "$newest" || flash_moves_tree; then
		doubt "run 'flash-kernel' too, so that the tree reaches the boot loader"
	fi
	check_drivers "$newest"
	find_file "$FLASH_KERNEL/dtbs" "$TREE.dtb"
	plan_tree "${FOUND:-$FLASH_KERNEL/dtbs/$TREE.dtb}"
}
