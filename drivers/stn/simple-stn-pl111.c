// SPDX-License-Identifier: GPL-2.0
/* Arm PrimeCell PL111 in passive colour mode (ARM DDI 0293) */

#include <linux/bitfield.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "simple-stn.h"

#define TIMING0			0x000
#define  TIMING0_HBP		GENMASK(31, 24)
#define  TIMING0_HFP		GENMASK(23, 16)
#define  TIMING0_HSW		GENMASK(15, 8)
#define  TIMING0_PPL		GENMASK(7, 2)
#define TIMING1			0x004
#define  TIMING1_LPP		GENMASK(9, 0)
#define TIMING2			0x008
#define  TIMING2_PCD_HI		GENMASK(31, 27)
#define  TIMING2_CPL		GENMASK(25, 16)
#define  TIMING2_IPC		BIT(13)
#define  TIMING2_IHS		BIT(12)
#define  TIMING2_IVS		BIT(11)
#define  TIMING2_PCD_LO		GENMASK(4, 0)
#define TIMING3			0x00c
#define UPBASE			0x010
#define CONTROL			0x018
#define  CONTROL_PWR		BIT(11)
#define  CONTROL_BGR		BIT(8)
#define  CONTROL_BPP		GENMASK(3, 1)
#define   BPP_8			3
#define   BPP_565		6
#define  CONTROL_EN		BIT(0)
#define IMSC			0x01c
#define RIS			0x020
#define ICR			0x028
#define  IRQ_NEXT_BASE		BIT(2)
#define  IRQ_UNDERFLOW		BIT(1)
#define PALETTE			0x200

static void pl111_set_base(const struct simple_stn *stn)
{
	writel(stn->base, stn->regs + UPBASE);
}

/* Five bits a colour, red lowest; passive mode takes the top four. */
static u32 pl111_colour(u16 rgb)
{
	return (rgb >> 8) << 1 | (rgb >> 4 & 0xf) << 6 | (rgb & 0xf) << 11;
}

static void pl111_set_palette(const struct simple_stn *stn)
{
	int i;

	for (i = 0; i < SIMPLE_STN_COLOURS; i += 2)
		writel(pl111_colour(stn->palette[i]) |
		       pl111_colour(stn->palette[i + 1]) << 16,
		       stn->regs + PALETTE + 2 * i);
}

static void pl111_stop(const struct simple_stn *stn)
{
	writel(0, stn->regs + CONTROL);
}

static int pl111_start(const struct simple_stn *stn)
{
	const struct simple_stn_mode *mode = &stn->mode;
	u32 pcd = mode->divider - 2;

	pl111_stop(stn);

	writel(FIELD_PREP(TIMING0_HBP, mode->hback - 1) |
	       FIELD_PREP(TIMING0_HFP, mode->hfront - 1) |
	       FIELD_PREP(TIMING0_HSW, mode->hsync - 1) |
	       FIELD_PREP(TIMING0_PPL, mode->width / 16 - 1), stn->regs + TIMING0);
	writel(FIELD_PREP(TIMING1_LPP, mode->height - 1), stn->regs + TIMING1);
	writel(FIELD_PREP(TIMING2_PCD_HI, pcd >> 5) |
	       FIELD_PREP(TIMING2_PCD_LO, pcd & 0x1f) |
	       FIELD_PREP(TIMING2_CPL, simple_stn_row_clocks(mode->width) - 1) |
	       (mode->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE ? TIMING2_IPC : 0) |
	       (mode->flags & DISPLAY_FLAGS_HSYNC_LOW ? TIMING2_IHS : 0) |
	       (mode->flags & DISPLAY_FLAGS_VSYNC_LOW ? TIMING2_IVS : 0),
	       stn->regs + TIMING2);
	writel(0, stn->regs + TIMING3);
	pl111_set_base(stn);
	pl111_set_palette(stn);

	/* Without PWR, the data lines stay low. */
	writel(CONTROL_EN | CONTROL_PWR |
	       (stn->bpp == 8 ? FIELD_PREP(CONTROL_BPP, BPP_8) :
				FIELD_PREP(CONTROL_BPP, BPP_565) | CONTROL_BGR),
	       stn->regs + CONTROL);

	return 0;
}

static void pl111_set_events(const struct simple_stn *stn, u32 events)
{
	writel((events & SIMPLE_STN_VSYNC ? IRQ_NEXT_BASE : 0) |
	       (events & SIMPLE_STN_UNDERFLOW ? IRQ_UNDERFLOW : 0),
	       stn->regs + IMSC);
}

static u32 pl111_get_events(const struct simple_stn *stn)
{
	u32 status = readl(stn->regs + RIS);

	writel(status, stn->regs + ICR);

	return (status & IRQ_NEXT_BASE ? SIMPLE_STN_VSYNC : 0) |
	       (status & IRQ_UNDERFLOW ? SIMPLE_STN_UNDERFLOW : 0);
}

static const struct simple_stn_controller pl111_controller = {
	.name = "pl111-stn",
	.clock = "clcdclk",
	.bus_clocks = { "apb_pclk" },
	/* The least values give the data path time to fill in passive mode. */
	.divider = { 3, 1025 },
	.hfront = { 6, 256 },
	.hsync = { 4, 256 },
	.hback = { 6, 256 },
	/* VSW + 1 */
	.spare_lines = 1,
	.red = { .offset = 11, .length = 5 },
	.green = { .offset = 5, .length = 6 },
	.blue = { .offset = 0, .length = 5 },
	.start = pl111_start,
	.stop = pl111_stop,
	.set_base = pl111_set_base,
	.set_palette = pl111_set_palette,
	.set_events = pl111_set_events,
	.get_events = pl111_get_events,
};

static const struct of_device_id pl111_of_match[] = {
	{ .compatible = "arm,pl111-stn", .data = &pl111_controller },
	{ }
};
MODULE_DEVICE_TABLE(of, pl111_of_match);

static struct platform_driver pl111_driver = {
	.probe = simple_stn_probe,
	.shutdown = simple_stn_shutdown,
	.driver = {
		.name = "simple-stn-pl111",
		.of_match_table = pl111_of_match,
		.pm = pm_sleep_ptr(&simple_stn_pm_ops),
	},
};
module_platform_driver(pl111_driver);

MODULE_DESCRIPTION("Arm PL111 in passive colour mode");
MODULE_LICENSE("GPL");
