// SPDX-License-Identifier: GPL-2.0
/* Reads the running device tree, which the kernel shows as a directory. */

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

#include "tree.h"

static int read_directory(void *fdt, const char *path, int levels)
{
	struct dirent **entries;
	int count, i, ret = 0;

	count = scandir(path, &entries, NULL, alphasort);
	if (count < 0)
		die(E_SYSTEM, "cannot read %s: %s", path, strerror(errno));

	/* Twice, as the properties must come first. */
	for (i = 0; !ret && i < 2 * count; i++) {
		const char *name = entries[i % count]->d_name;
		const char *file = format("%s/%s", path, name);
		struct stat status;
		size_t size;
		void *value;

		if (*name == '.' || lstat(file, &status))
			continue;

		if (i < count && S_ISREG(status.st_mode)) {
			/* The kernel hides a few from ordinary users. */
			value = read_file(file, &size);
			if (value)
				ret = fdt_property(fdt, name, value, size);
		} else if (i >= count && S_ISDIR(status.st_mode) && levels) {
			ret = fdt_begin_node(fdt, name);
			if (!ret)
				ret = read_directory(fdt, file, levels - 1);
		}
	}

	return ret ? ret : fdt_end_node(fdt);
}

struct tree *live_load(const char *directory, bool only_root)
{
	void *fdt = alloc(MAX_FILE_SIZE);
	struct tree *tree;
	const char *why;

	if (fdt_create(fdt, MAX_FILE_SIZE) || fdt_finish_reservemap(fdt) ||
	    fdt_begin_node(fdt, "") ||
	    read_directory(fdt, directory, only_root ? 0 : MAX_DEPTH) || fdt_finish(fdt))
		die(E_SYSTEM, "%s is larger than %d MiB, the limit for a device tree",
		    directory, MAX_FILE_SIZE >> 20);

	tree = tree_parse(directory, fdt, fdt_totalsize(fdt), &why);
	if (!tree)
		die(E_SYSTEM, "%s %s", directory, why);

	return tree;
}
