// SPDX-License-Identifier: GPL-2.0
/* The frame buffer: two pages of DMA memory, and fbdev's operations on them. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/units.h>

#include "stn-core.h"

#define PAGES		2

/* At 8 bpp, each colour is the whole pixel: an index into the palette. */
static const struct fb_bitfield stn_index = { .length = 8 };

static int stn_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct stn_fb *fb = info->par;
	struct fb_var_screeninfo ours = fb->var;
	u32 rows = max(var->yres_virtual, ours.yres);

	if (var->xres != ours.xres || var->yres != ours.yres ||
	    var->xres_virtual > ours.xres || rows > ours.yres_virtual ||
	    var->xoffset || var->yoffset > rows - ours.yres)
		return -EINVAL;

	if ((var->bits_per_pixel != 8 && var->bits_per_pixel != 16) ||
	    var->grayscale || var->nonstd || var->rotate ||
	    (var->vmode & (FB_VMODE_MASK | FB_VMODE_YWRAP)))
		return -EINVAL;

	/* Timings that the panel could take are rounded to those in use. */
	if (var->pixclock && !stn_rate_allowed(&fb->limits, stn_var_rate(var)))
		return -EINVAL;

	ours.yres_virtual = rows;
	ours.yoffset = var->yoffset;
	ours.activate = var->activate;
	ours.bits_per_pixel = var->bits_per_pixel;
	if (ours.bits_per_pixel == 8) {
		ours.red = stn_index;
		ours.green = stn_index;
		ours.blue = stn_index;
	}
	*var = ours;

	return 0;
}

static void stn_set_depth(struct stn_fb *fb, u32 bpp)
{
	struct fb_fix_screeninfo *fix = &fb->info->fix;

	fb->stn.bpp = bpp;
	fix->line_length = simple_stn_pitch(&fb->stn);
	fix->visual = bpp == 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;
}

static int stn_change_depth(struct stn_fb *fb, const struct fb_var_screeninfo *var)
{
	dma_addr_t old_base = fb->stn.base;
	u32 old_bpp = fb->stn.bpp;
	int ret;

	ret = stn_power_pause(fb);
	if (ret)
		return ret;

	stn_set_depth(fb, var->bits_per_pixel);
	stn_set_base(fb, var->yoffset);

	ret = stn_power_update(fb);
	if (ret) {
		/* fbdev goes back to the old mode without telling us. */
		stn_set_depth(fb, old_bpp);
		fb->stn.base = old_base;
	}

	return ret;
}

/* In an oops, fbcon calls this and the next two where nothing may sleep. */
static int stn_set_par(struct fb_info *info)
{
	struct stn_fb *fb = info->par;
	int ret;

	if (info->var.bits_per_pixel == fb->stn.bpp)
		return 0;
	if (oops_in_progress)
		return -EBUSY;

	mutex_lock(&fb->lock);
	ret = stn_change_depth(fb, &info->var);
	mutex_unlock(&fb->lock);

	return ret;
}

static int stn_blank(int blank, struct fb_info *info)
{
	if (blank < FB_BLANK_UNBLANK)
		return -EINVAL;
	if (oops_in_progress)
		return -EBUSY;

	return stn_power_set(info->par, STN_BLANKED, blank != FB_BLANK_UNBLANK);
}

static u32 stn_channel(u16 level, struct fb_bitfield field)
{
	return level >> (16 - field.length) << field.offset;
}

static u16 stn_palette_entry(const struct stn_fb *fb, u16 red, u16 green, u16 blue)
{
	if (fb->swap_red_blue)
		swap(red, blue);

	return red >> 12 << 8 | green >> 12 << 4 | blue >> 12;
}

/* Returns whether the palette has changed. */
static bool stn_store_colours(struct stn_fb *fb, const struct fb_cmap *cmap)
{
	bool changed = false;
	u32 i;

	for (i = 0; i < cmap->len; i++) {
		u16 red = cmap->red[i], green = cmap->green[i], blue = cmap->blue[i];
		u16 entry = stn_palette_entry(fb, red, green, blue);
		u32 index = cmap->start + i;

		changed |= fb->stn.palette[index] != entry;
		fb->stn.palette[index] = entry;

		if (index < ARRAY_SIZE(fb->console_colours))
			fb->console_colours[index] = stn_channel(red, fb->var.red) |
						     stn_channel(green, fb->var.green) |
						     stn_channel(blue, fb->var.blue);
	}

	return changed;
}

static int stn_load_palette(struct stn_fb *fb)
{
	int ret;

	if (fb->controller->set_palette) {
		if (fb->level == STN_ON)
			fb->controller->set_palette(&fb->stn);
		return 0;
	}

	ret = stn_power_pause(fb);
	if (ret)
		return ret;

	return stn_power_update(fb);
}

static int stn_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct stn_fb *fb = info->par;
	int ret = 0;

	if (cmap->start >= SIMPLE_STN_COLOURS ||
	    cmap->len > SIMPLE_STN_COLOURS - cmap->start)
		return -EINVAL;
	if (oops_in_progress)
		return -EBUSY;

	mutex_lock(&fb->lock);
	if (stn_store_colours(fb, cmap) && fb->stn.bpp == 8 && !fb->off)
		ret = stn_load_palette(fb);
	if (ret)
		stn_store_colours(fb, &info->cmap);
	mutex_unlock(&fb->lock);

	return ret;
}

static int stn_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	if (var->vmode & FB_VMODE_YWRAP)
		return -EINVAL;

	stn_set_base(info->par, var->yoffset);

	return 0;
}

static int stn_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	u32 screen;

	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;
	if (get_user(screen, (u32 __user *)arg))
		return -EFAULT;
	if (screen)
		return -EINVAL;

	return stn_wait_for_vsync(info->par);
}

static int stn_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct stn_fb *fb = info->par;

	return dma_mmap_wc(fb->dma_dev, vma, info->screen_buffer, fb->dma,
			   info->fix.smem_len);
}

static void stn_dma_dev_release(struct device *dma_dev)
{
	kfree(dma_dev);
}

/*
 * A program may keep the pixels mapped after the controller is unbound. By then
 * the driver core has dropped the controller's dma-ranges, without which the
 * DMA API would free the wrong pages. So the pixels belong to a device that has
 * the same set-up and never has a driver.
 */
static int stn_alloc_pixels(struct stn_fb *fb)
{
	struct device *dev = fb->stn.dev;
	struct fb_info *info = fb->info;
	struct device *dma_dev;
	int ret;

	dma_dev = kzalloc(sizeof(*dma_dev), GFP_KERNEL);
	if (!dma_dev)
		return -ENOMEM;

	device_initialize(dma_dev);
	dma_dev->release = stn_dma_dev_release;
	dma_dev->of_node = dev->of_node;
	dma_dev->coherent_dma_mask = dev->coherent_dma_mask;
	dma_dev->dma_mask = &dma_dev->coherent_dma_mask;
	fb->dma_dev = dma_dev;

	ret = dev_set_name(dma_dev, "%s:pixels", dev_name(dev));
	if (ret)
		return ret;

	ret = of_dma_configure(dma_dev, dev->of_node, true);
	if (ret)
		return ret;

	info->screen_buffer = dma_alloc_wc(dma_dev, info->fix.smem_len, &fb->dma,
					   GFP_KERNEL);
	if (!info->screen_buffer)
		return -ENOMEM;

	return 0;
}

/* Called once the device is unbound and the last file and mapping are gone. */
static void stn_destroy(struct fb_info *info)
{
	struct stn_fb *fb = info->par;
	struct device *dev = fb->stn.dev;

	if (info->screen_buffer)
		dma_free_wc(fb->dma_dev, info->fix.smem_len, info->screen_buffer, fb->dma);
	put_device(fb->dma_dev);
	fb_destroy_modelist(&info->modelist);
	fb_dealloc_cmap(&info->cmap);
	framebuffer_release(info);
	put_device(dev);
}

static const struct fb_ops stn_fb_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = fb_sys_write,
	.fb_check_var = stn_check_var,
	.fb_set_par = stn_set_par,
	.fb_setcmap = stn_setcmap,
	.fb_blank = stn_blank,
	.fb_pan_display = stn_pan_display,
	.fb_fillrect = sys_fillrect,
	.fb_copyarea = sys_copyarea,
	.fb_imageblit = sys_imageblit,
	.fb_ioctl = stn_ioctl,
	.fb_mmap = stn_mmap,
	.fb_destroy = stn_destroy,
};

/* A frame buffer gets its number when it is registered. */
static bool stn_registered(const struct fb_info *info)
{
	return info->node >= 0;
}

static void stn_fbdev_release(void *info)
{
	if (stn_registered(info))
		unregister_framebuffer(info);
	else
		stn_destroy(info);
}

struct stn_fb *stn_fbdev_create(struct device *dev)
{
	struct fb_info *info;
	struct stn_fb *fb;

	info = framebuffer_alloc(sizeof(*fb), dev);
	if (!info)
		return NULL;

	info->node = -1;
	INIT_LIST_HEAD(&info->modelist);
	fb = info->par;
	fb->info = info;
	fb->stn.dev = get_device(dev);
	mutex_init(&fb->lock);
	spin_lock_init(&fb->event_lock);

	if (devm_add_action_or_reset(dev, stn_fbdev_release, info))
		return NULL;

	return fb;
}

/* Makes a black frame buffer for the timings in @fb->var. */
int stn_fbdev_init(struct stn_fb *fb)
{
	struct fb_var_screeninfo *var = &fb->var;
	struct fb_info *info = fb->info;
	struct fb_videomode mode;
	int ret;

	var->xres_virtual = var->xres;
	var->yres_virtual = var->yres * PAGES;
	var->bits_per_pixel = 16;
	var->red = fb->controller->red;
	var->green = fb->controller->green;
	var->blue = fb->controller->blue;
	if (fb->swap_red_blue)
		swap(var->red, var->blue);
	stn_set_depth(fb, var->bits_per_pixel);

	info->var = *var;
	info->fbops = &stn_fb_ops;
	info->flags = FBINFO_VIRTFB;
	info->pseudo_palette = fb->console_colours;
	info->skip_vt_switch = true;
	strscpy(info->fix.id, fb->controller->name, sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.ypanstep = 1;
	info->fix.smem_len = PAGE_ALIGN(info->fix.line_length * var->yres_virtual);

	ret = stn_alloc_pixels(fb);
	if (ret)
		return ret;

	info->fix.smem_start = fb->dma;
	fb->stn.base = fb->dma;

	ret = fb_alloc_cmap(&info->cmap, SIMPLE_STN_COLOURS, 0);
	if (ret)
		return ret;

	stn_store_colours(fb, &info->cmap);

	/* Left to itself, fbdev would list 74.99 Hz as 74. */
	fb_var_to_videomode(&mode, var);
	mode.refresh = DIV_ROUND_CLOSEST_ULL(stn_var_rate(var), MILLI);

	return fb_add_videomode(&mode, &info->modelist);
}

int stn_fbdev_register(struct stn_fb *fb)
{
	int ret = register_framebuffer(fb->info);

	/* An error of fbcon's leaves the frame buffer registered, and usable. */
	if (stn_registered(fb->info))
		return 0;

	return ret;
}
