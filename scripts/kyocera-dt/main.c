// SPDX-License-Identifier: GPL-2.0
/*
 * kyocera-dt reads and changes device trees for kyocera-panel. Its command line
 * is not an interface for anything else.
 *
 *	kyocera-dt DTS EXTRA_BOARD COMMAND [WORD]...
 *
 * DTS has the descriptions of the panels and boards, and EXTRA_BOARD is one
 * more .board file or "". merge.c and query.c list the commands.
 */

#include "job.h"

int main(int argc, char **argv)
{
	int status;

	if (argc < 4)
		die(E_USAGE, "kyocera-dt is a part of kyocera-panel; run that instead");

	catalogue_open(argv[1], *argv[2] ? argv[2] : NULL);
	if (equal(argv[3], "merge"))
		status = merge_command(argc - 3, argv + 3);
	else
		status = query_command(argv[3], argc - 4, argv + 4);

	if (fflush(stdout))
		die(E_WRITE, "cannot write to standard output");

	return status;
}
