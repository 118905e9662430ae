# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A boot script, or U-Boot's own environment, loads a DTB by name, as on
# Buildroot, Yocto and Armbian. The script is not run, only searched for names.

# Files that may give fdtfile a value; a later one overrides an earlier.
ENV_PATHS='/boot/uboot.env /boot/firmware/uEnv.txt /uEnv.txt /boot/uEnv.txt /boot/armbianEnv.txt'
UENVCMD_PATHS='/boot/uEnv.txt /uEnv.txt /boot/firmware/uEnv.txt'
SCRIPT_PATHS='/boot/boot.scr /boot/boot.scr.uimg /boot/6x_bootscript /boot.scr /boot/firmware/boot.scr'

# Sets FILES to those of the paths that are files, one a line.
files_of() {
	local path

	FILES=
	for path; do
		! find_first "$path" || FILES=$FILES$ROOT$FOUND$NL
	done
}

# The text of FILES, which is not empty, less comments.
# A boot.scr has a binary header.
text_of_files() {
	local IFS="$NL"

	# shellcheck disable=SC2086
	head -c "$MAX_TEXT" $FILES | tr '\0' '\n' |
		sed '/^[[:space:]]*#/d; /^==> /d; s/^[[:space:]]*//; s/[[:space:]]*$//'
}

# env_get KEY PATH...: sets VALUE to the last one. KEY is a regular expression.
env_get() {
	local key="$1"

	shift
	files_of "$@"
	VALUE=
	[ -z "$FILES" ] || VALUE=$(text_of_files | sed -n "s/^$key=//p")
	VALUE=${VALUE##*"$NL"}
}

# Sets SCRIPT to the commands that boot the board, as far as they are in files.
read_script() {
	local path paths=

	for path in $UENVCMD_PATHS; do
		! has_uenvcmd "$path" || paths="$paths $path"
	done
	# shellcheck disable=SC2086
	files_of $SCRIPT_PATHS $paths
	SCRIPT=
	[ -z "$FILES" ] || SCRIPT=$(text_of_files)
}

has_uenvcmd() {
	find_first "$1" && grep -q '^uenvcmd=.' "$ROOT$FOUND"
}

script_reads_fdtfile() {
	case $SCRIPT in
	*[\$\{]fdtfile* | *[\$\{]fdt_file*) ;;
	*) return 1 ;;
	esac
}

# Adds a path to TREES, unless it is no file or is there by another name.
add_tree() {
	local other IFS="$NL"

	find_first "$1" || return 0
	for other in $TREES; do
		! [ "$ROOT$other" -ef "$ROOT$FOUND" ] || return 0
	done
	TREES=$TREES$FOUND$NL
}

# add_copies NAME: each file that a script could mean by it.
add_copies() {
	local path

	for path in "/boot/${1#/}" "/boot/dtb/$1" "/boot/dtbs/$1" "/boot/firmware/${1#/}" "/${1#/}"; do
		add_tree "$path"
	done
	case $SCRIPT in
	*dtbs/\$* | *dtb-\$*)
		for path in "$ROOT"/boot/dtbs/*/"$1" "$ROOT"/boot/dtb-*/"$1"; do
			add_tree "${path#"$ROOT"}"
		done
		;;
	esac
}

compatible_of() {
	[ -z "$1" ] || dt node "$ROOT${1%%"$NL"*}" string / compatible 2>/dev/null
}

# Sets TREES to the DTBs that the script spells out.
find_named_trees() {
	local name

	TREES=
	case $SCRIPT in
	*.dtb*) ;;
	*) return ;;
	esac
	for name in $(say "$SCRIPT" | grep -v '^fdt_\{0,1\}file=' |
		tr -cs 'A-Za-z0-9_.,+/-' '\n' | grep '[^/]\.dtb$'); do
		add_copies "$name"
	done
}

# A script that names several serves several boards, or has a fallback.
# keep_own_trees NAMED OWN USUAL: adds those that are like one of the others.
keep_own_trees() {
	local wanted path IFS="$NL"

	wanted=$NL$(compatible_of "$2")$NL$(compatible_of "$3")$NL
	for path in $1; do
		case $wanted in
		*"$NL$(compatible_of "$path" || say none)$NL"*) add_tree "$path" ;;
		esac
	done
}

# For FILES. Unless its script says otherwise, U-Boot takes a CR as part of a name.
doubt_cr() {
	local IFS="$NL"

	# shellcheck disable=SC2086
	[ -z "$FILES" ] || ! grep -q "fdt_*file=[^[:cntrl:]]*$(printf '\r')" $FILES ||
		UNSURE="the fdtfile line ends in a CR, which U-Boot may take as part of the name"
}

# Sets TREES to the paths of the DTBs that may boot, one a line, and UNSURE to
# the reason if another may.
find_script_trees() {
	local own usual named

	read_script
	TREES='' UNSURE=''
	[ -z "$TREE" ] || add_copies "$TREE.dtb"
	own=$TREES

	# shellcheck disable=SC2086
	env_get 'fdt_\{0,1\}file' $ENV_PATHS
	case $VALUE in
	*.dtb)
		TREES=
		add_copies "$VALUE"
		[ -n "$TREES" ] || TREES=$own UNSURE="fdtfile is '$VALUE', which was not found"
		;;
	esac
	usual=$TREES
	doubt_cr

	find_named_trees
	named=$TREES TREES=$usual
	if [ -z "$named" ]; then
		[ -z "$SCRIPT" ] || script_reads_fdtfile ||
			UNSURE="the boot script names no DTB that was found"
	elif script_reads_fdtfile && [ -n "$usual" ]; then
		keep_own_trees "$named" "$own" "$usual"
	elif [ "${named%%"$NL"*}$NL" = "$named" ]; then
		TREES=$named UNSURE=
	else
		TREES='' UNSURE=''
		keep_own_trees "$named" "$own" "$usual"
	fi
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

	for fit in "$ROOT"/boot/* "$ROOT"/boot/firmware/*; do
		case ${fit##*/} in
		u-boot* | *.dtb*) continue ;;
		*[fF]it* | *.itb | *.ub | uImage*) ;;
		*) continue ;;
		esac
		[ -f "$fit" ] || continue
		is_fit "$fit" || continue

		for file in "${fit%/*}"/[zu]Image* "${fit%/*}"/vmlinu[xz]* "${fit%/*}"/Image*; do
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

	env_get overlay_prefix /boot/armbianEnv.txt
	prefix=$VALUE
	set -f
	env_get overlays /boot/armbianEnv.txt
	for name in $VALUE; do
		add_other A "$name" "/boot/dtb/overlay/$prefix-$name.dtbo" \
			"/boot/dtb/overlay/$name.dtbo"
	done
	env_get user_overlays /boot/armbianEnv.txt
	for name in $VALUE; do
		add_other A "$name" "/boot/overlay-user/$name.dtbo"
	done
	env_get fdt_overlays /boot/overlays.txt
	for name in $VALUE; do
		add_other A "$name" "/boot/overlays/$name"
	done
	set +f
}

script_plan_trees() {
	local path

	[ -z "$UNSURE" ] || doubt "$UNSURE; if ${TREES%%"$NL"*} is not the one that boots, give --dtb"
	while read -r path && [ -n "$path" ]; do
		find_original "$path"
		merge "$ORIGINAL"
		plan_tree "$path"
	done <<END
$TREES
END
}

# script_plan_uenvcmd PATH, beside another boot method
script_plan_uenvcmd() {
	find_script_trees
	[ -n "$TREES" ] || die "$E_SYSTEM" "cannot tell which DTB the uenvcmd of $ROOT$1 loads"
	script_plan_trees
}

# For TREES
script_plan() {
	find_only_kernel
	refuse_old_kernel "$KERNEL"
	[ -n "$DTB" ] || refuse_fit
	script_add_others
	script_plan_trees
	doubt_misfits
	check_drivers "$KERNEL"
}
