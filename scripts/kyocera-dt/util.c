// SPDX-License-Identifier: GPL-2.0
/* Memory, messages and files. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util.h"

/* More than this would only bury the first. */
#define MAX_PROBLEMS	64

static const char *notes = "";
static int problems, first_status;

void *alloc(size_t size)
{
	void *memory = calloc(1, size + 1);

	if (!memory)
		die(E_SYSTEM, "out of memory");

	return memory;
}

/* The copy is followed by a NUL. */
void *copy(const void *data, size_t size)
{
	return size ? memcpy(alloc(size), data, size) : alloc(0);
}

static __printf(1, 0) char *vformat(const char *fmt, va_list args)
{
	char *text;

	if (vasprintf(&text, fmt, args) < 0) {
		fputs("kyocera-panel: out of memory\n", stderr);
		exit(E_SYSTEM);
	}

	return text;
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);

	return text;
}

/* Adds to a list with commas, which starts as NULL. */
char *join(const char *list, const char *item)
{
	return list ? format("%s, %s", list, item) : format("%s", item);
}

/* A string from a device tree must not control the terminal, or start a line. */
static __printf(1, 0) char *one_line(const char *fmt, va_list args)
{
	char *text = vformat(fmt, args), *c;

	for (c = text; *c; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';

	return text;
}

void say(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	puts(one_line(fmt, args));
	va_end(args);
}

/* A note is held back, as it is untrue unless the run succeeds. */
void log_info(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	notes = format("%s%s\n", notes, one_line(fmt, args));
	va_end(args);
}

void print_notes(void)
{
	fputs(notes, stdout);
}

static __printf(1, 0) void vwarn(const char *fmt, va_list args)
{
	fprintf(stderr, "kyocera-panel: %s\n", one_line(fmt, args));
}

void log_warn(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vwarn(fmt, args);
	va_end(args);
}

/* An error after which more can still be found. See stop_at_problems(). */
void problem(int status, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vwarn(fmt, args);
	va_end(args);

	if (!problems++)
		first_status = status;
	if (problems == MAX_PROBLEMS)
		stop_at_problems();
}

void stop_at_problems(void)
{
	if (problems)
		die(first_status, "nothing was changed");
}

void die(int status, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vwarn(fmt, args);
	va_end(args);
	exit(status);
}

const char *file_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

/* Returns NULL with errno set. The content is followed by a NUL. */
void *read_file(const char *path, size_t *size)
{
	size_t room = 4096;
	struct stat status;
	ssize_t count;
	char *data;
	int fd;

	fd = open(path, O_RDONLY);
	if (fd < 0)
		return NULL;

	if (!fstat(fd, &status) && status.st_size <= MAX_FILE_SIZE)
		room += status.st_size;
	data = alloc(room);

	for (*size = 0; (count = read(fd, data + *size, room - *size)) > 0;) {
		*size += count;
		if (*size > MAX_FILE_SIZE) {
			errno = EFBIG;
			count = -1;
			break;
		}
		if (*size == room) {
			room *= 4;
			data = memcpy(alloc(room), data, *size);
		}
	}
	close(fd);

	return count < 0 ? NULL : data;
}

static bool write_all(int fd, const char *data, size_t size)
{
	while (size) {
		ssize_t count = write(fd, data, size);

		if (count < 0)
			return false;
		data += count;
		size -= count;
	}

	return true;
}

/* A regular file is replaced whole or not at all. */
void write_file(const char *path, const void *data, size_t size)
{
	char *target = realpath(path, NULL), *staged = NULL;
	struct stat status;
	bool exists;
	int fd, error;

	exists = !stat(path, &status);
	if (exists && !S_ISREG(status.st_mode)) {
		fd = open(path, O_WRONLY);
	} else {
		staged = format("%s.kyocera-new-%d", target ? target : path, getpid());
		fd = open(staged, O_WRONLY | O_CREAT | O_EXCL,
			  exists ? status.st_mode & 0777 : 0666);
	}

	if (fd >= 0 && write_all(fd, data, size) && !close(fd) &&
	    (!staged || !rename(staged, target ? target : path)))
		return;

	error = errno;
	if (staged && fd >= 0)
		unlink(staged);
	die(E_WRITE, "cannot write %s: %s", path, strerror(error));
}

/* Decimal, or hexadecimal after 0x. */
bool parse_number(const char *text, unsigned int *value)
{
	bool hex = starts_with(text, "0x");
	const char *digits = text + 2 * hex;
	unsigned long long number;

	if (!*digits || digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")])
		return false;

	number = strtoull(digits, NULL, hex ? 16 : 10);
	*value = number;

	return number <= UINT_MAX;
}
