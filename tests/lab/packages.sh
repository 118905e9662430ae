#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Install the Debian packages that are missing from the given lists, which are
# files in packages/.

set -eu

wanted=$(cd "$(dirname "$0")/packages" && sed 's/#.*//' "$@")

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
	echo "lab: not a Debian host; it needs its own equivalents of:" \
		"$(echo "$wanted" | xargs)" >&2
	exit 0
fi

set --
for package in $wanted; do
	status=$(dpkg-query -Wf '${db:Status-Status} ' "$package" 2>/dev/null) || true
	case " $status" in
	*" installed "*) ;;
	*) set -- "$@" "$package" ;;
	esac
done

# The lab finds its mirrors in apt's index, which container images leave out.
if [ $# -eq 0 ] && [ -n "$(apt-get indextargets 'Label: Debian')" ]; then
	exit 0
fi

sudo=
if [ "$(id -u)" -ne 0 ]; then
	if ! command -v sudo >/dev/null; then
		echo "lab: there is no sudo; as root, run:" \
			"apt-get update && apt-get install $*" >&2
		exit 1
	fi
	sudo=sudo
fi

echo "lab: installing ${*:-nothing, but reading the package index}" >&2
$sudo apt-get -qq update ||
	echo "lab: some package sources cannot be read; trying without them" >&2
$sudo env DEBIAN_FRONTEND=noninteractive \
	apt-get -qq install --no-install-recommends "$@" >/dev/null
