/* SPDX-License-Identifier: GPL-2.0 */
/* Tables of parameters, for kernels that lack KUNIT_ARRAY_PARAM_DESC(). */

#ifndef KYOCERA_KUNIT_ROWS_H
#define KYOCERA_KUNIT_ROWS_H

#include <kunit/test.h>
#include <linux/string.h>

/* Makes <id>_gen_params of an array of structures that each have a name. */
#define TEST_ROWS(id, ...)						\
	static void id##_name(typeof(&(__VA_ARGS__)[0]) row, char *text) \
	{								\
		strscpy(text, row->name, KUNIT_PARAM_DESC_SIZE);	\
	}								\
	KUNIT_ARRAY_PARAM(id, __VA_ARGS__, id##_name)

#endif /* KYOCERA_KUNIT_ROWS_H */
