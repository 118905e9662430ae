# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Find kyocera-dt, the program that reads and changes device trees.

HELPER=

# Is that ELF file for the same processor as the shell? Not every cmp has -n.
runs_here() {
	cmp -s -n 2 "$1" /bin/sh 18 18 ||
		[ "$(od -An -j 18 -N 2 "$1")" = "$(od -An -j 18 -N 2 /bin/sh)" ]
} 2>/dev/null

# A card in a PC holds the board's program, which cannot run here. If the
# install has no other, one is compiled for this run.
need_helper() {
	[ -z "$HELPER" ] || return 0
	for HELPER in "$PROGRAMS/kyocera-dt" "$PROGRAMS/kyocera-dt-host"; do
		[ -x "$HELPER" ] && runs_here "$HELPER" && return
	done

	warn "compiling kyocera-dt for this run, as $PROGRAMS has none for this machine"
	make_work
	HELPER=$WORK/kyocera-dt
	CC=${HOSTCC:-cc} CPPFLAGS='' CFLAGS=-O0 LDFLAGS='' sh "$HELPER_SOURCE/build" "$HELPER" ||
		die "$E_SYSTEM" "kyocera-dt could not be compiled; nothing was changed"
}

# For "$(...)", which is a process already
dt_answer() {
	exec "$HELPER" "$DTS" "$LAB_BOARD" "$@"
}

dt() {
	"$HELPER" "$DTS" "$LAB_BOARD" "$@"
}
