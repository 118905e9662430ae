# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A boot script, or U-Boot's own environment, loads a DTB by name, as on
# Buildroot, Yocto and Armbian. The script is not run, only searched for names.

# Files that may give fdtfile a value; a later one overrides an earlier.
ENV_PATHS='/boot/uboot.env /boot/firmware/uEnv.txt /uEnv.txt /boot/uEnv.txt /boot/armbianEnv.txt'
UENVCMD_PATHS='/boot/uEnv.txt /uEnv.txt /boot/firmware/uEnv.txt'
SCRIPT_PATHS='/boot/boot.scr /boot/boot.scr.uimg /boot/6x_bootscript /boot.scr /boot/firmware/boot.scr'

# The text of those paths that exist, less comments. A boot.scr has a binary header.
text_of() {
	local path

	for path; do
		is_file "$path" || continue
		head -c "$MAX_TEXT" "$ROOT$(resolve "$path")"
		echo
	done | tr '\0' '\n' | sed '/^[[:space:]]*#/d; s/[[:space:]]*$//'
}

# env_get KEY PATH...: the last value. KEY is a regular expression.
env_get() {
	local key="$1"

	shift
	text_of "$@" | sed -n "s/^[[:space:]]*$key=//p" | tail -n 1
}

# The commands that boot the board, as far as they are in files
script_text() {
	local path

	# shellcheck disable=SC2086
	text_of $SCRIPT_PATHS
	for path in $UENVCMD_PATHS; do
		! grep -qs '^uenvcmd=.' "$ROOT$path" || text_of "$path" | grep -v '^fdt_\{0,1\}file='
	done
}

# copies_of NAME: each file that a script could mean by it.
copies_of() {
	local path seen=

	for path in "/boot/${1#/}" "/boot/dtb/$1" "/boot/dtbs/$1" "/boot/firmware/${1#/}" "/${1#/}"; do
		is_file "$path" || continue
		path=$(resolve "$path")
		case $seen in
		*"$NL$(readlink -f "$ROOT$path")$NL"*) continue ;;
		esac
		seen=$seen$NL$(readlink -f "$ROOT$path")$NL
		say "$path"
	done
}

compatible_of() {
	dt node "$ROOT$1" string / compatible 2>/dev/null
}

# The paths of the DTBs that may boot.
script_trees() {
	local script name usual='' named='' path wanted

	# shellcheck disable=SC2086
	name=$(env_get 'fdt_\{0,1\}file' $ENV_PATHS)
	case $name in
	*.dtb) ;;
	*) name=${TREE:+$TREE.dtb} ;;
	esac
	[ -z "$name" ] || usual=$(copies_of "$name")

	script=$(script_text)
	[ -z "$script" ] || named=$(say "$script" | tr -cs 'A-Za-z0-9_.,+/-' '\n' |
		grep '[^/]\.dtb$' | sort -u | while read -r name; do copies_of "$name"; done)
	if [ -z "$named" ]; then
		[ -z "$usual" ] || say "$usual"
		return
	fi

	# A script that names several serves several boards, or has a fallback.
	wanted=$(compatible_of "${usual%%"$NL"*}")
	case $script in
	*[\$\{]fdtfile* | *[\$\{]fdt_file*) ;;
	*) usual= ;;
	esac
	case $usual$named in
	*"$NL"*) ;;
	"$named") say "$named" && return ;;
	esac
	printf '%s\n' "$usual" "$named" | awk 'NF && !seen[$0]++' | while read -r path; do
		[ -z "$wanted" ] || [ "$(compatible_of "$path")" != "$wanted" ] || say "$path"
	done
}

is_fit() {
	[ "$(od -An -tx1 -N 4 "$1" 2>/dev/null | tr -d ' ')" = d00dfeed ] &&
		grep -q configurations "$1"
}

# die_of_fit FILE
die_of_fit() {
	die "$E_SYSTEM" "$1 is a FIT image, which holds its own device tree; run" \
		"'kyocera-panel apply' on the DTB that goes into it, and build the image again"
}

# Unless there is a plain kernel too, which may be the one that boots.
refuse_fit() {
	local fit file

	for fit in "$ROOT"/boot/*[fF]it* "$ROOT"/boot/*.itb "$ROOT"/boot/*.ub "$ROOT"/boot/uImage*; do
		case ${fit##*/} in
		u-boot* | *.dtb*) continue ;;
		esac
		[ -f "$fit" ] || continue
		is_fit "$fit" || continue

		for file in "$ROOT"/boot/[zu]Image* "$ROOT"/boot/vmlinu[xz]* "$ROOT"/boot/Image*; do
			[ -f "$file" ] || continue
			! is_fit "$file" || continue
			doubt "$fit is a FIT image, which holds its own device tree; if U-Boot" \
				"boots it and not ${file##*/}, use 'kyocera-panel apply'"
			return
		done
		die_of_fit "$fit"
	done
}

# Armbian's and Toradex's scripts apply overlays to the tree that they load.
script_add_others() {
	local name prefix

	set -f
	if is_file /boot/armbianEnv.txt; then
		prefix=$(env_get overlay_prefix /boot/armbianEnv.txt)
		for name in $(env_get overlays /boot/armbianEnv.txt); do
			add_other A "$name" "/boot/dtb/overlay/$prefix-$name.dtbo" \
				"/boot/dtb/overlay/$name.dtbo"
		done
		for name in $(env_get user_overlays /boot/armbianEnv.txt); do
			add_other A "$name" "/boot/overlay-user/$name.dtbo"
		done
	fi
	if is_file /boot/overlays.txt; then
		for name in $(env_get fdt_overlays /boot/overlays.txt); do
			add_other A "$name" "/boot/overlays/$name"
		done
	fi
	set +f
}

# script_plan_trees PATHS, one a line
script_plan_trees() {
	local path base

	while read -r path; do
		base=$(original_tree "$path") || exit
		merge "$base"
		plan_tree "$path"
	done <<END
$1
END
}

# script_plan_uenvcmd PATH, beside another boot method
script_plan_uenvcmd() {
	local paths

	paths=$(script_trees)
	[ -n "$paths" ] || die "$E_SYSTEM" "cannot tell which DTB the uenvcmd of $ROOT$1 loads"
	script_plan_trees "$paths"
}

script_plan() {
	local kernel

	kernel=$(only_kernel)
	refuse_old_kernel "$kernel"
	[ -n "$DTB" ] || refuse_fit
	script_add_others
	script_plan_trees "${DTB:-$(script_trees)}"
	doubt_misfits
	check_drivers "$kernel"
}
