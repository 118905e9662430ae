# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Edit a boot loader's text file so that the edit can be taken out again,
# whatever else has changed in the file since.
#
# Our lines stand between two comments, and a line that we replace stays as a
# comment.

BEGIN='# kyocera-panel begin: "kyocera-panel disable" removes these lines'
END='# kyocera-panel end'
HIDDEN='# kyocera-panel hides:'
# As awk reads it
BOM='\357\273\277'
# Our choice; BeagleBoard's uEnv.txt has 2 KiB.
MAX_TEXT=262144

is_edited() {
	grep -qs '^[[:space:]]*# kyocera-panel \(begin\|hides\):' "$1"
}

# A file without our edit. Lines that someone has put among ours stay.
unedited() {
	awk -v hidden="$HIDDEN" '
		{ text = $0; sub(/^[ \t]*/, "", text) }
		text ~ /^# kyocera-panel begin:/ { inside = 1; next }
		text ~ /^# kyocera-panel end/ { inside = 0; next }
		inside && /kyocera-panel[.\/]/ { next }
		inside && text ~ /^(enable_uboot_(overlays|cape_universal)|disable_uboot_overlay_video)=/ { next }
		index(text, hidden) == 1 { $0 = substr(text, length(hidden) + 1) }
		{ print }' "$1"
}

# original_text PATH: the file as it would be had we never edited it.
original_text() {
	local file="$ROOT$1"

	if ! is_edited "$file"; then
		cat "$file"
	elif [ -f "$file$BACKUP" ] &&
		[ "$(unedited "$file"; echo .)" = "$(awk 1 "$file$BACKUP"; echo .)" ]; then
		# Only the backup knows if the last line had a newline.
		cat "$file$BACKUP"
	else
		unedited "$file"
	fi
}

# load_text PATH: sets TEXT to a file with its original text, and makes
# $WORK/lines of that, less a byte-order mark, CRs and blanks around each line.
load_text() {
	local file="$ROOT$1" size

	[ -r "$file" ] || die "$E_SYSTEM" "cannot read $file"
	size=$(wc -c <"$file")
	[ "$size" -le "$MAX_TEXT" ] ||
		die "$E_SYSTEM" "$file is larger than $((MAX_TEXT / 1024)) KiB, the limit for a boot file"
	tr -cd '\0' <"$file" >"$WORK/nuls" || no_room
	[ ! -s "$WORK/nuls" ] ||
		die "$E_SYSTEM" "$file has NUL bytes, as UTF-16 has, and U-Boot stops at" \
			"the first; save it as UTF-8"

	TEXT=$file
	if is_edited "$file"; then
		new_file original
		TEXT=$NEW
		original_text "$1" >"$TEXT" || no_room
	fi

	# U-Boot takes a CR as part of a value, and a byte-order mark as part of a
	# name; only in a comment are they harmless.
	TEXT_FAULT=$(LINES_FILE=$WORK/lines awk -v bom="$BOM" '
		BEGIN { out = ENVIRON["LINES_FILE"]; printf "" >out }
		{ marked = NR == 1 && sub("^" bom, "") }
		!fault && !/^[ \t]*#/ { fault = /\r/ ? NR : marked && NF ? "mark" : "" }
		{ sub(/^[ \t\r]*/, ""); sub(/[ \t\r]*$/, ""); print >out }
		/\r/ { alone = 1 }
		END { print alone ? "alone" : fault }' <"$TEXT") || no_room
	[ "$TEXT_FAULT" != alone ] ||
		die "$E_SYSTEM" "$file has lines that end in CR alone, which U-Boot" \
			"does not split; save it with LF line ends"
}

# check_text PATH, whose text is loaded. It applies only to a file that we edit,
# as other boot scripts may strip the CRs.
check_text() {
	case $TEXT_FAULT in
	'') ;;
	mark)
		die "$E_SYSTEM" "$ROOT$1 starts with a byte-order mark, so U-Boot ignores" \
			"its first line; save it as UTF-8 without a byte-order mark"
		;;
	*)
		die "$E_SYSTEM" "$(line_of "$1" "$TEXT_FAULT") ends in CR LF, and U-Boot takes" \
			"the CR as part of the line; save the file with LF line ends"
		;;
	esac
}

# line_of PATH NUMBER: name a line of TEXT by its place in the file.
line_of() {
	if is_edited "$ROOT$1"; then
		say "line $2 of $ROOT$1 (not counting the lines that kyocera-panel added)"
	else
		say "line $2 of $ROOT$1"
	fi
}

# edit_text PATH HIDE LINE...: plan to hide the lines with the numbers in HIDE,
# and to add ours after the last of them, or else at the end.
edit_text() {
	local path="$1" hide="$2" lines='' line

	check_text "$path"
	shift 2
	for line; do
		lines=$lines$line$NL
	done
	new_file edited
	BLOCK="$BEGIN$NL$lines$END" awk -v hide=" $hide " \
		-v hidden="$HIDDEN" '
		BEGIN { for (i = split(hide, lines, " "); i; i--) if (lines[i] > last + 0) last = lines[i] }
		{ print (index(hide, " " NR " ") ? hidden : "") $0 }
		NR == last { print ENVIRON["BLOCK"] }
		END { if (last == "") print ENVIRON["BLOCK"] }
	' <"$TEXT" >"$NEW" || no_room
	plan_file "$path" "$NEW" "$TEXT"
}
