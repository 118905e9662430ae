/* SPDX-License-Identifier: GPL-2.0 */
/* Memory, messages and files. */

#ifndef UTIL_H
#define UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define __printf(a, b)	__attribute__((__format__(printf, a, b)))
#define __noreturn	__attribute__((__noreturn__))
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))

/* The exit statuses of kyocera-panel, and one that only its scripts see */
enum {
	E_NONE = 1,
	E_USAGE,
	E_SYSTEM,
	E_MERGE,
	E_WRITE,
	E_NOT_AS_OVERLAY,
};

#define MAX_FILE_SIZE	(8 << 20)

/* The program is short-lived, so memory is zeroed and never freed. */
void *alloc(size_t size);
void *copy(const void *data, size_t size);
__printf(1, 2) char *format(const char *fmt, ...);
char *join(const char *list, const char *item);

__printf(1, 2) void say(const char *fmt, ...);
__printf(1, 2) void log_info(const char *fmt, ...);
__printf(1, 2) void log_warn(const char *fmt, ...);
__printf(2, 3) void problem(int status, const char *fmt, ...);
__printf(2, 3) __noreturn void die(int status, const char *fmt, ...);
void stop_at_problems(void);
void print_notes(void);

const char *file_name(const char *path);
void *read_file(const char *path, size_t *size);
void write_file(const char *path, const void *data, size_t size);

bool parse_number(const char *text, unsigned int *value);

static inline bool equal(const char *a, const char *b)
{
	return a && b && !strcmp(a, b);
}

static inline bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

static inline bool ends_with(const char *text, const char *end)
{
	size_t length = strlen(text);

	return length >= strlen(end) && !strcmp(text + length - strlen(end), end);
}

#endif /* UTIL_H */
