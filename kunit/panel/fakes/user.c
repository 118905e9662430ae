// SPDX-License-Identifier: GPL-2.0
/* What a user sees of the driver: its lines in the log and its files in sysfs. */

#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../fixture.h"

/* The edges since the last call */
const char *fixture_trace(struct fixture *f)
{
	strscpy(f->text, f->lcd->trace, PAGE_SIZE);
	f->lcd->trace[0] = '\0';

	return f->text;
}

void fixture_skip_log(struct fixture *f)
{
	kmsg_dump_rewind(&f->log);
	f->log.cur_seq = f->log.next_seq;
}

/* The driver's lines since the last call or bind, without their prefixes */
const char *fixture_log(struct fixture *f)
{
	char line[320], prefix[32];
	size_t length, used = 0;

	snprintf(prefix, sizeof(prefix), " %s: ", dev_name(f->dev));
	f->text[0] = '\0';

	while (kmsg_dump_get_line(&f->log, false, line, sizeof(line) - 1, &length)) {
		char *text;

		line[length] = '\0';
		text = strstr(line, prefix);

		/* The second is the driver core's. */
		if (!text || strstr(text, "failed with error"))
			continue;

		text += strlen(prefix);
		if (str_has_prefix(text, "error "))
			text = strchr(text, ':') + 1;

		used += scnprintf(f->text + used, PAGE_SIZE - used, "%s%s",
				  used ? "\n" : "", strim(text));
	}

	return f->text;
}

void fixture_expect_refusal(struct fixture *f, const char *line)
{
	unsigned long found = f->lcd->levels;
	int ret = fixture_bind(f);

	KUNIT_EXPECT_EQ(f->test, ret, -EINVAL);
	KUNIT_EXPECT_STREQ(f->test, fixture_log(f), line);
	KUNIT_EXPECT_EQ(f->test, f->lcd->levels & ~found, 0);

	if (!ret)
		fixture_unbind(f);
}

struct fixture_file {
	const char *path;
	struct device *dev;
	struct device_attribute *attribute;
	umode_t mode;
};

static int find_class(struct device *dev, void *data)
{
	struct fixture_file *file = data;

	if (dev->class && str_has_prefix(file->path, dev->class->name))
		file->dev = dev;

	return !!file->dev;
}

/* "state" is the panel's own file, "lcd/contrast" that of a class device. */
static struct fixture_file find_file(struct fixture *f, const char *path)
{
	struct fixture_file file = { .path = path };
	struct kernfs_node *node;

	if (!strchr(path, '/'))
		file.dev = f->dev;
	else if (!device_for_each_child(f->dev, &file, find_class))
		device_for_each_child(f->board.dev, &file, find_class);

	node = file.dev ? sysfs_get_dirent(file.dev->kobj.sd, kbasename(path)) : NULL;
	if (node) {
		file.attribute = container_of(node->priv, struct device_attribute, attr);
		file.mode = node->mode & 0777;
		sysfs_put(node);
	}

	return file;
}

/* 0 if there is no such file */
umode_t fixture_file_mode(struct fixture *f, const char *path)
{
	return find_file(f, path).mode;
}

static ssize_t show(struct fixture *f, const char *path)
{
	struct fixture_file file = find_file(f, path);

	KUNIT_ASSERT_TRUE_MSG(f->test, file.mode & 0400, "cannot read %s", path);
	f->text[0] = '\0';

	return file.attribute->show(file.dev, file.attribute, f->text);
}

const char *fixture_read(struct fixture *f, const char *path)
{
	KUNIT_EXPECT_GT(f->test, show(f, path), 0);

	return strim(f->text);
}

/* A number, or the error that the read gave */
long fixture_number(struct fixture *f, const char *path)
{
	long value = show(f, path);

	if (value >= 0)
		KUNIT_EXPECT_EQ(f->test, kstrtol(f->text, 10, &value), 0);

	return value;
}

int fixture_write(struct fixture *f, const char *path, const char *text)
{
	struct fixture_file file = find_file(f, path);
	ssize_t ret;

	if (!(file.mode & 0200))
		return -EACCES;

	ret = file.attribute->store(file.dev, file.attribute, text, strlen(text));
	if (ret < 0)
		return ret;

	KUNIT_EXPECT_EQ(f->test, ret, strlen(text));

	return 0;
}

int fixture_set(struct fixture *f, const char *path, long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%ld\n", value);

	return fixture_write(f, path, text);
}
