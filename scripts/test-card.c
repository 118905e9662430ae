// SPDX-License-Identifier: GPL-2.0
/*
 * Draws a test card on a frame buffer.
 *
 *	cc -O2 -o test-card test-card.c && ./test-card [/dev/fb0]
 *
 * A white line runs along the outermost pixels, with a black one inside it:
 * a shift loses one side. Each ramp carries the name of its colour, and runs
 * from black on the left to full on the right: a lost or swapped bit breaks it
 * into steps or repeats. The arrow points up, and the text shows a mirror.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define BLACK	0x000000
#define WHITE	0xffffff

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7

static const __u8 font['Z' + 1][GLYPH_HEIGHT] = {
	['B'] = { 0x1e, 0x11, 0x11, 0x1e, 0x11, 0x11, 0x1e },
	['D'] = { 0x1e, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1e },
	['E'] = { 0x1f, 0x10, 0x10, 0x1e, 0x10, 0x10, 0x1f },
	['G'] = { 0x0e, 0x11, 0x10, 0x17, 0x11, 0x11, 0x0e },
	['L'] = { 0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1f },
	['N'] = { 0x11, 0x19, 0x19, 0x15, 0x13, 0x13, 0x11 },
	['P'] = { 0x1e, 0x11, 0x11, 0x1e, 0x10, 0x10, 0x10 },
	['R'] = { 0x1e, 0x11, 0x11, 0x1e, 0x14, 0x12, 0x11 },
	['U'] = { 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x0e },
	['Y'] = { 0x11, 0x11, 0x0a, 0x04, 0x04, 0x04, 0x04 },
};

static const char *path = "/dev/fb0";
static struct fb_var_screeninfo var;
static struct fb_fix_screeninfo fix;
static __u8 *canvas;

static void die(const char *cause)
{
	fprintf(stderr, "test-card: %s: %s\n", path, cause);
	exit(1);
}

static __u32 channel(__u32 level, const struct fb_bitfield *field)
{
	return (level & 0xff) * 0x101 >> (16 - field->length) << field->offset;
}

static __u32 pack(__u32 rgb)
{
	return channel(rgb >> 16, &var.red) | channel(rgb >> 8, &var.green) |
	       channel(rgb, &var.blue) | channel(0xff, &var.transp);
}

/* With a palette, use three bits of red, three of green and two of blue. */
static void load_palette(int fd)
{
	__u16 red[256], green[256], blue[256];
	struct fb_cmap map = { 0, 256, red, green, blue, NULL };
	int i;

	for (i = 0; i < 256; i++) {
		red[i] = (i >> 5) * 0xffff / 7;
		green[i] = (i >> 2 & 7) * 0xffff / 7;
		blue[i] = (i & 3) * 0xffff / 3;
	}

	if (ioctl(fd, FBIOPUTCMAP, &map))
		die(strerror(errno));

	var.red = (struct fb_bitfield){ .offset = 5, .length = 3 };
	var.green = (struct fb_bitfield){ .offset = 2, .length = 3 };
	var.blue = (struct fb_bitfield){ .offset = 0, .length = 2 };
	var.transp = (struct fb_bitfield){ 0 };
}

static void fill(int left, int top, int width, int height, __u32 rgb)
{
	int bytes = var.bits_per_pixel / 8;
	__u32 pixel = pack(rgb);
	int x, y, i;

	for (y = top; y < top + height; y++)
		for (x = left; x < left + width; x++)
			for (i = 0; i < bytes; i++)
				canvas[y * fix.line_length + x * bytes + i] =
					pixel >> 8 * i;
}

static void text(int left, int top, int dot, const char *string)
{
	int x, y;

	for (; *string; string++, left += (GLYPH_WIDTH + 1) * dot)
		for (y = 0; y < GLYPH_HEIGHT; y++)
			for (x = 0; x < GLYPH_WIDTH; x++)
				if (font[(int)*string][y] & 0x10 >> x)
					fill(left + x * dot, top + y * dot,
					     dot, dot, WHITE);
}

static void draw(void)
{
	static const struct {
		const char *name;
		__u32 unit;
	} ramps[] = {
		{ "RED", 0x010000 }, { "GREEN", 0x000100 },
		{ "BLUE", 0x000001 }, { "GREY", 0x010101 },
	};
	int width = var.xres, height = var.yres;
	int dot = (width < height ? width : height) / 120;
	int band = height / 5, left = width / 4, length = width - left - 4 * dot;
	int i, x;

	fill(0, 0, width, height, WHITE);
	fill(1, 1, width - 2, height - 2, BLACK);

	for (i = 0; i < band / 3; i++)
		fill(width / 2 - i, band / 6 + i, 2 * i + 1, 1, WHITE);
	fill(width / 2 - band / 8, band / 6 + i, band / 8 * 2 + 1, band / 3, WHITE);
	text(width / 2 + band / 2, (band - GLYPH_HEIGHT * dot) / 2, dot, "UP");

	for (i = 0; i < 4; i++) {
		int top = (i + 1) * band, tall = band - 3 * dot;

		text(4 * dot, top + (tall - GLYPH_HEIGHT * dot) / 2, dot,
		     ramps[i].name);
		for (x = 0; x < length; x++)
			fill(left + x, top, 1, tall,
			     x * 255 / (length - 1) * ramps[i].unit);
	}
}

int main(int argc, char **argv)
{
	size_t size, done;
	ssize_t count;
	int fd;

	if (argc > 2 || (argc == 2 && argv[1][0] == '-')) {
		fprintf(stderr, "Usage: kyocera-test-card [DEVICE], by default /dev/fb0\n");
		return 2;
	}
	if (argc == 2)
		path = argv[1];

	fd = open(path, O_RDWR);
	if (fd < 0)
		die(strerror(errno));

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var) ||
	    ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		die("not a frame buffer");

	if (var.bits_per_pixel % 8 || var.bits_per_pixel > 32)
		die("the depth must be 8, 16, 24 or 32 bits");

	if (var.xres < 120 || var.yres < 120)
		die("the screen must be at least 120x120");

	if (fix.visual == FB_VISUAL_PSEUDOCOLOR)
		load_palette(fd);

	size = (size_t)fix.line_length * var.yres;
	canvas = calloc(1, size);
	if (!canvas)
		die(strerror(errno));

	draw();

	for (done = 0; done < size; done += count) {
		count = pwrite(fd, canvas + done, size - done,
			       (off_t)var.yoffset * fix.line_length + done);
		if (count <= 0)
			die(strerror(errno));
	}

	if (ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK))
		die("drawn, but the screen cannot be unblanked");

	return 0;
}
