// SPDX-License-Identifier: GPL-2.0
/* The panel tests' tools. Kbuild does not let two modules share an object. */

#include "../panel/fakes/dice.c"
#include "../panel/fakes/tree.c"
