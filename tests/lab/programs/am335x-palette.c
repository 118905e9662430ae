// SPDX-License-Identifier: GPL-2.0
/*
 * am335x-palette ADDRESS CMD: while CMD runs, plays the palette loader of an
 * AM335x whose registers are memory, and prints each palette as a line. It
 * fails unless the controller is reset first, with its raster off and its last
 * frame done (SPRUH73, section 13.4.6), and the load has a request delay.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/types.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* As indices of words */
enum {
	RASTER_CTRL = 10, FB0_BASE = 17, FB0_CEILING = 18, IRQSTATUS_RAW = 22,
	CLKC_RESET = 28,
};

#define MAIN_RESET	8
#define ENABLE		1
#define REQDLY		0xff000
#define LOADING		0x100001
#define DONE		1
#define LOADED		0x40
#define PAGE		4096
/* A raster that is disabled goes on for this many polls, a few milliseconds. */
#define LAST_FRAME	50

static const char *fault;

static void *map(__u32 address)
{
	int fd = open("/dev/mem", O_RDWR | O_SYNC);
	char *page = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
			  address & -PAGE);

	if (page == MAP_FAILED)
		err(1, "/dev/mem");
	close(fd);

	return page + address % PAGE;
}

static int loading(const __u32 *regs)
{
	return (regs[RASTER_CTRL] & 0x300001) == LOADING;
}

/* Returns whether frames are being sent. */
static int play_raster(__u32 *regs)
{
	static __u32 mode;
	static int left;

	if (regs[RASTER_CTRL] & ENABLE && !loading(regs)) {
		mode = regs[RASTER_CTRL] & ~ENABLE;
		left = LAST_FRAME;
		regs[IRQSTATUS_RAW] &= ~DONE;
	} else if (left) {
		if (regs[RASTER_CTRL] != mode)
			fault = "RASTER_CTRL changed during the last frame";
		if (!--left)
			regs[IRQSTATUS_RAW] |= DONE;
	}

	return left;
}

int main(int argc, char **argv)
{
	__u32 *regs;
	int status, resets = 0;

	if (argc != 3)
		errx(2, "usage: am335x-palette ADDRESS CMD");

	regs = map(strtoul(argv[1], NULL, 0));
	regs[IRQSTATUS_RAW] &= ~LOADED;
	play_raster(regs);
	if (!fork())
		return !!system(argv[2]);

	for (; !waitpid(-1, &status, WNOHANG); usleep(50)) {
		int running = play_raster(regs);

		if (regs[CLKC_RESET] == MAIN_RESET) {
			if (running)
				fault = "there was a reset before the last frame was done";
			else if (!(regs[RASTER_CTRL] & ENABLE))
				resets++;
		}

		if (!loading(regs)) {
			regs[IRQSTATUS_RAW] &= ~LOADED;
		} else if (!(regs[IRQSTATUS_RAW] & LOADED)) {
			__u32 i, words = (regs[FB0_CEILING] - regs[FB0_BASE]) / 4 + 1;
			__u16 *palette = map(regs[FB0_BASE]);

			if (!(regs[RASTER_CTRL] & REQDLY))
				fault = "a palette was loaded without a request delay";
			for (i = 0; i < 2 * words; i++)
				printf("%04x ", palette[i]);
			puts("");
			regs[IRQSTATUS_RAW] |= LOADED;
		}
	}
	regs[IRQSTATUS_RAW] |= LOADED | DONE;
	if (fault)
		errx(1, "%s", fault);
	if (!resets)
		errx(1, "there was no reset with the raster off");

	return !!status;
}
