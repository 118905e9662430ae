// SPDX-License-Identifier: GPL-2.0
/* What a user sees of the driver: its lines in the log and its files in sysfs. */

#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../fixture.h"

/* The edges since the last call */
const char *bench_trace(struct bench *b)
{
	strscpy(b->text, b->glass->trace, PAGE_SIZE);
	b->glass->trace[0] = '\0';

	return b->text;
}

void bench_skip_log(struct bench *b)
{
	kmsg_dump_rewind(&b->log);
	b->log.cur_seq = b->log.next_seq;
}

/* The driver's lines since the last call or bind, without their prefixes */
const char *bench_log(struct bench *b)
{
	char line[320], prefix[32];
	size_t length, used = 0;

	snprintf(prefix, sizeof(prefix), " %s: ", dev_name(b->dev));
	b->text[0] = '\0';

	while (kmsg_dump_get_line(&b->log, false, line, sizeof(line) - 1, &length)) {
		char *text;

		line[length] = '\0';
		text = strstr(line, prefix);

		/* The second is the driver core's. */
		if (!text || strstr(text, "failed with error"))
			continue;

		text += strlen(prefix);
		if (str_has_prefix(text, "error "))
			text = strchr(text, ':') + 1;

		used += scnprintf(b->text + used, PAGE_SIZE - used, "%s%s",
				  used ? "\n" : "", strim(text));
	}

	return b->text;
}

void bench_expect_refusal(struct bench *b, const char *line)
{
	unsigned long found = b->glass->levels;
	int ret = bench_bind(b);

	KUNIT_EXPECT_EQ(b->test, ret, -EINVAL);
	KUNIT_EXPECT_STREQ(b->test, bench_log(b), line);
	KUNIT_EXPECT_EQ(b->test, b->glass->levels & ~found, 0);

	if (!ret)
		bench_unbind(b);
}

struct bench_file {
	const char *path;
	struct device *dev;
	struct device_attribute *attribute;
	umode_t mode;
};

static int find_class(struct device *dev, void *data)
{
	struct bench_file *file = data;

	if (dev->class && str_has_prefix(file->path, dev->class->name))
		file->dev = dev;

	return !!file->dev;
}

/* "state" is the panel's own file, "lcd/contrast" that of a class device. */
static struct bench_file find_file(struct bench *b, const char *path)
{
	struct bench_file file = { .path = path };
	struct kernfs_node *node;

	if (!strchr(path, '/'))
		file.dev = b->dev;
	else if (!device_for_each_child(b->dev, &file, find_class))
		device_for_each_child(b->board.dev, &file, find_class);

	node = file.dev ? sysfs_get_dirent(file.dev->kobj.sd, kbasename(path)) : NULL;
	if (node) {
		file.attribute = container_of(node->priv, struct device_attribute, attr);
		file.mode = node->mode & 0777;
		sysfs_put(node);
	}

	return file;
}

/* 0 if there is no such file */
umode_t bench_file_mode(struct bench *b, const char *path)
{
	return find_file(b, path).mode;
}

static ssize_t show(struct bench *b, const char *path)
{
	struct bench_file file = find_file(b, path);

	KUNIT_ASSERT_TRUE_MSG(b->test, file.mode & 0400, "cannot read %s", path);
	b->text[0] = '\0';

	return file.attribute->show(file.dev, file.attribute, b->text);
}

const char *bench_read(struct bench *b, const char *path)
{
	KUNIT_EXPECT_GT(b->test, show(b, path), 0);

	return strim(b->text);
}

/* A number, or the error that the read gave */
long bench_number(struct bench *b, const char *path)
{
	long value = show(b, path);

	if (value >= 0)
		KUNIT_EXPECT_EQ(b->test, kstrtol(b->text, 10, &value), 0);

	return value;
}

int bench_write(struct bench *b, const char *path, const char *text)
{
	struct bench_file file = find_file(b, path);
	ssize_t ret;

	if (!(file.mode & 0200))
		return -EACCES;

	ret = file.attribute->store(file.dev, file.attribute, text, strlen(text));
	if (ret < 0)
		return ret;

	KUNIT_EXPECT_EQ(b->test, ret, strlen(text));

	return 0;
}

int bench_set(struct bench *b, const char *path, long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%ld\n", value);

	return bench_write(b, path, text);
}
