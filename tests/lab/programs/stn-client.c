// SPDX-License-Identifier: GPL-2.0
/*
 * A client of /dev/fb0, which it opens and maps.
 *
 *	stn-client flip		makes one page red, one green, and pans to green
 *	stn-client vsync N	waits for N frames; prints the milliseconds
 *	stn-client size		prints the width and height in millimetres
 *	stn-client abuse	prints each bad request that is not refused
 *	stn-client hold CMD	runs CMD, which takes the device away, and goes on
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define COUNT(array)		(sizeof(array) / sizeof(*(array)))
#define ROW(name, value)	{ #name, offsetof(struct fb_var_screeninfo, name), value }

static struct fb_var_screeninfo var;
static struct fb_fix_screeninfo fix;
static __u16 *pixels;
static int fd;

static void flip(void)
{
	__u32 i, page = var.xres * var.yres;

	for (i = 0; i < page; i++) {
		pixels[i] = ((1 << var.red.length) - 1) << var.red.offset;
		pixels[page + i] = ((1 << var.green.length) - 1) << var.green.offset;
	}

	var.yoffset = var.yres;
	if (ioctl(fd, FBIOPAN_DISPLAY, &var))
		err(1, "pan");
}

static long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static void vsync(int frames)
{
	long long start = now_ms();
	__u32 screen = 0;

	while (frames--)
		if (ioctl(fd, FBIO_WAITFORVSYNC, &screen))
			err(1, "vsync");

	printf("%lld\n", now_ms() - start);
}

static void refused(const char *what, int result, int error)
{
	struct fb_var_screeninfo now;

	if (result >= 0 || errno != error)
		printf("%s: %s\n", what, result < 0 ? strerror(errno) : "accepted");
	if (!ioctl(fd, FBIOGET_VSCREENINFO, &now) && memcmp(&now, &var, sizeof(var)))
		printf("%s: the mode has changed\n", what);
}

static void abuse(void)
{
	static const struct {
		const char *name;
		size_t offset;
		__u32 value;
	} rows[] = {
		ROW(xres, 304), ROW(xres, 640), ROW(yres, 239),
		ROW(yres, 480), ROW(xres_virtual, 321),
		ROW(yres_virtual, 481), ROW(xoffset, 1),
		ROW(xoffset, ~0U), ROW(yoffset, 241),
		ROW(yoffset, ~0U - 100), ROW(vmode, FB_VMODE_YWRAP),
		ROW(vmode, FB_VMODE_INTERLACED), ROW(bits_per_pixel, 0),
		ROW(bits_per_pixel, 4), ROW(bits_per_pixel, 32),
		ROW(grayscale, 1), ROW(nonstd, 1), ROW(rotate, 1),
		ROW(pixclock, 1), ROW(pixclock, ~0U),
		ROW(left_margin, ~0U), ROW(right_margin, 200),
		ROW(hsync_len, 1U << 31), ROW(upper_margin, ~0U),
		ROW(lower_margin, 30), ROW(vsync_len, 30),
	};
	static const __u32 ranges[][2] = { { 256, 1 }, { 0, 257 }, { 255, 2 }, { ~0U, 2 } };
	__u16 levels[257] = { 0 };
	__u32 i, screen = 1;

	for (i = 0; i < COUNT(rows); i++) {
		struct fb_var_screeninfo bad = var;

		memcpy((char *)&bad + rows[i].offset, &rows[i].value, sizeof(__u32));
		refused(rows[i].name, ioctl(fd, FBIOPUT_VSCREENINFO, &bad), EINVAL);
		if (bad.xoffset || bad.yoffset || bad.vmode == FB_VMODE_YWRAP)
			refused(rows[i].name, ioctl(fd, FBIOPAN_DISPLAY, &bad), EINVAL);
	}

	for (i = 0; i < COUNT(ranges); i++) {
		struct fb_cmap map = { ranges[i][0], ranges[i][1], levels, levels, levels, NULL };

		refused("palette", ioctl(fd, FBIOPUTCMAP, &map), EINVAL);
	}

	refused("blank", ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN + 1), EINVAL);
	refused("second screen", ioctl(fd, FBIO_WAITFORVSYNC, &screen), EINVAL);
	refused("no screen", ioctl(fd, FBIO_WAITFORVSYNC, NULL), EFAULT);
	refused("other ioctl", ioctl(fd, FBIOGET_VBLANK, levels), ENOTTY);
	refused("write", pwrite(fd, levels, 2, fix.smem_len + 1), EFBIG);
	refused("long map", -(mmap(NULL, fix.smem_len + 1, PROT_READ, MAP_SHARED,
				   fd, 0) == MAP_FAILED), ENXIO);
	refused("late map", -(mmap(NULL, 1, PROT_READ, MAP_SHARED, fd,
				   fix.smem_len) == MAP_FAILED), ENXIO);
}

static void hold(const char *command)
{
	__u32 i, screen = 0;

	memset(pixels, 0x5a, fix.smem_len);
	if (system(command))
		errx(1, "the command failed");

	refused("vsync", ioctl(fd, FBIO_WAITFORVSYNC, &screen), ENODEV);
	refused("unblank", ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK), ENODEV);
	refused("read", read(fd, &screen, 1), ENODEV);
	close(fd);

	/* Memory that had been freed would now be a new frame buffer's. */
	for (i = 0; i < fix.smem_len / 2; i++)
		if (pixels[i] != 0x5a5a)
			errx(1, "the mapping has changed");
	memset(pixels, 0xa5, fix.smem_len);
}

int main(int argc, char **argv)
{
	fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	if (fd < 0 || ioctl(fd, FBIOGET_VSCREENINFO, &var) ||
	    ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		err(1, "/dev/fb0");

	pixels = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		err(1, "mmap");

	if (argc == 2 && !strcmp(argv[1], "flip"))
		flip();
	else if (argc == 3 && !strcmp(argv[1], "vsync"))
		vsync(atoi(argv[2]));
	else if (argc == 2 && !strcmp(argv[1], "size"))
		printf("%u x %u\n", var.width, var.height);
	else if (argc == 2 && !strcmp(argv[1], "abuse"))
		abuse();
	else if (argc == 3 && !strcmp(argv[1], "hold"))
		hold(argv[2]);
	else
		errx(2, "usage: stn-client flip | vsync N | size | abuse | hold CMD");

	return 0;
}
