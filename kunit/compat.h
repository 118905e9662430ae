/* SPDX-License-Identifier: GPL-2.0 */
/* Kernel differences that only the tests meet, each found by its feature. */

#ifndef KYOCERA_KUNIT_COMPAT_H
#define KYOCERA_KUNIT_COMPAT_H

#include <linux/fwnode.h>
#include <linux/module.h>

/* Older kernels quote the name themselves. Kbuild looks for that. */
#ifdef HAVE_UNQUOTED_IMPORT_NS
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)
#endif

/* The flag is a mask in some kernels, and the number of bit 0 in others. */
static inline void compat_fwnode_skip_links(struct fwnode_handle *fwnode)
{
	fwnode->flags |= BIT(0) | FWNODE_FLAG_LINKS_ADDED;
}

#endif /* KYOCERA_KUNIT_COMPAT_H */
