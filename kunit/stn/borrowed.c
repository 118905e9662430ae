// SPDX-License-Identifier: GPL-2.0
/*
 * What other modules hold and do not export, as Kbuild does not let two modules
 * share an object. A built-in suite links to the originals.
 */

#include "../../drivers/stn/stn-mode.c"
#include "../helpers/rng.c"
#include "../helpers/fake_dt.c"
