# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Messages, exit statuses and paths.
#
# In all parts, a "path" is as the board sees it, and a "file" is what this
# process opens: $ROOT and a path, or something in $WORK.

# shellcheck disable=SC2034
E_FAULT=1 E_USAGE=2 E_SYSTEM=3 E_MERGE=4 E_WRITE=5
NL='
'
WORK=

say() {
	printf '%s\n' "$*"
}

warn() {
	say "kyocera-panel: $*" >&2
}

# die STATUS MESSAGE...
die() {
	local status="$1"

	shift
	warn "$@"
	exit "$status"
}

# A reason not to promise that the tree that boots has the panel
doubt() {
	warn "$@"
	true >"$WORK/doubt" || no_room
}

make_work() {
	[ -z "$WORK" ] || return 0
	WORK=$(mktemp -d) || die "$E_WRITE" "cannot make a temporary directory"
	trap 'rm -rf "$WORK"' EXIT
	trap 'exit 129' HUP
	trap 'exit 130' INT
	trap 'exit 141' PIPE
	trap 'exit 143' TERM
}

# Sets NEW to a name in $WORK that has not been used. A plan refers to the files
# that it is given, so they must not be written again.
new_file() {
	local number=1

	while [ -e "$WORK/$1$number" ]; do
		number=$((number + 1))
	done
	NEW=$WORK/$1$number
	true >"$NEW" || no_room
}

# For a few lines, where cat would cost more than the rest
print_file() {
	local line

	while IFS= read -r line; do
		say "$line"
	done <"$1"
}

no_room() {
	die "$E_WRITE" "cannot write in ${WORK%/*}; nothing was changed"
}

# The path that a link leads to. An absolute link stays inside $ROOT.
resolve() {
	local path="$1" target hops=0

	while [ -L "$ROOT$path" ] && [ $((hops += 1)) -le 8 ]; do
		target=$(readlink "$ROOT$path")
		case $target in
		/*) path=$target ;;
		*) path=${path%/*}/$target ;;
		esac
	done
	say "$path"
}

# Sets FOUND to the first of some paths that is a regular file, resolved.
find_first() {
	for FOUND; do
		[ ! -L "$ROOT$FOUND" ] || FOUND=$(resolve "$FOUND")
		[ ! -f "$ROOT$FOUND" ] || return 0
	done
	return 1
}

first_file() {
	find_first "$@" && say "$FOUND"
}

# find_file DIRECTORY NAME: sets FOUND to the path of NAME, which a kernel may
# have installed in a directory for its vendor and SoC.
find_file() {
	local dir="${1%/}" file

	[ ! -L "$ROOT$dir" ] || dir=$(resolve "$dir")
	for file in "$ROOT$dir/$2" "$ROOT$dir"/*/"$2" "$ROOT$dir"/*/*/"$2"; do
		FOUND=${file#"$ROOT"}
		[ ! -f "$file" ] || [ -L "$file" ] || return 0
	done
	FOUND=
	return 1
}
