# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Find kyocera-dt, the program that reads and changes device trees.

HELPER=

# The processor that an ELF file is for
machine_of() {
	od -An -tx1 -j 18 -N 2 "$1" 2>/dev/null
}

# A card in a PC holds the board's program, which cannot run here. If the
# install has no other, one is compiled for this run.
need_helper() {
	local own

	[ -z "$HELPER" ] || return 0
	own=$(machine_of /bin/sh)
	for HELPER in "$PROGRAMS/kyocera-dt" "$PROGRAMS/kyocera-dt-host"; do
		[ -x "$HELPER" ] && [ "$(machine_of "$HELPER")" = "$own" ] && return
	done

	warn "compiling kyocera-dt for this run, as $PROGRAMS has none for this machine"
	make_work
	HELPER=$WORK/kyocera-dt
	CC=${HOSTCC:-cc} CPPFLAGS='' CFLAGS=-O0 LDFLAGS='' sh "$HELPER_SOURCE/build" "$HELPER" ||
		die "$E_SYSTEM" "kyocera-dt could not be compiled; nothing was changed"
}

dt() {
	"$HELPER" "$DTS" "$LAB_BOARD" "$@"
}
