// SPDX-License-Identifier: GPL-2.0
/*
 * The i.MX25's LCD controller in passive colour mode
 *
 * It has no enable bit: it runs whenever its "per" clock does.
 */

#include <linux/bitfield.h>
#include <linux/clk.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "simple-stn.h"

#define LSSAR			0x000
#define LSR			0x004
#define  LSR_XMAX		GENMASK(25, 20)
#define  LSR_YMAX		GENMASK(9, 0)
#define LVPWR			0x008
#define LCPR			0x00c
#define LPCR			0x018
#define  LPCR_COLOR		BIT(30)
#define  LPCR_PBSIZ		GENMASK(29, 28)
#define   PBSIZ_8		3
#define  LPCR_BPIX		GENMASK(27, 25)
#define   BPIX_8		3
#define   BPIX_12		4
#define  LPCR_FLMPOL		BIT(23)
#define  LPCR_LPPOL		BIT(22)
#define  LPCR_CLKPOL		BIT(21)
#define  LPCR_SWAP_SEL		BIT(17)
#define  LPCR_PCD		GENMASK(5, 0)
#define LHCR			0x01c
#define  LHCR_H_WIDTH		GENMASK(31, 26)
#define  LHCR_H_WAIT_1		GENMASK(15, 8)
#define  LHCR_H_WAIT_2		GENMASK(7, 0)
#define LVCR			0x020
#define  LVCR_V_WIDTH		GENMASK(31, 26)
#define LPOR			0x024
#define LRMCR			0x034
#define LICR			0x038
#define LIER			0x03c
#define LISR			0x040
#define  IRQ_UDR_ERR		BIT(3)
#define  IRQ_EOF		BIT(1)
#define LGWCR			0x064
#define BGLUT			0x800

static void imx_set_base(const struct simple_stn *stn)
{
	writel(stn->base, stn->regs + LSSAR);
}

static void imx_set_palette(const struct simple_stn *stn)
{
	int i;

	for (i = 0; i < SIMPLE_STN_COLOURS; i++)
		writel(stn->palette[i], stn->regs + BGLUT + 4 * i);
}

static int imx_start(const struct simple_stn *stn)
{
	const struct simple_stn_mode *mode = &stn->mode;
	int ret;

	/* The only way to stop a clock that the boot loader left running */
	ret = clk_prepare_enable(stn->clk);
	if (ret)
		return ret;
	clk_disable_unprepare(stn->clk);

	writel(FIELD_PREP(LSR_XMAX, mode->width / 16) |
	       FIELD_PREP(LSR_YMAX, mode->height), stn->regs + LSR);
	writel(simple_stn_pitch(stn) / 4, stn->regs + LVPWR);
	writel(FIELD_PREP(LHCR_H_WIDTH, mode->hsync - 1) |
	       FIELD_PREP(LHCR_H_WAIT_1, mode->hfront - 1) |
	       FIELD_PREP(LHCR_H_WAIT_2, mode->hback - 2), stn->regs + LHCR);
	writel(FIELD_PREP(LVCR_V_WIDTH, 1), stn->regs + LVCR);

	/* SWAP_SEL takes the pixels of a word from its lowest byte up. */
	writel(LPCR_COLOR | FIELD_PREP(LPCR_PBSIZ, PBSIZ_8) |
	       (stn->bpp == 8 ? FIELD_PREP(LPCR_BPIX, BPIX_8) | LPCR_SWAP_SEL :
				FIELD_PREP(LPCR_BPIX, BPIX_12)) |
	       (mode->flags & DISPLAY_FLAGS_VSYNC_LOW ? LPCR_FLMPOL : 0) |
	       (mode->flags & DISPLAY_FLAGS_HSYNC_LOW ? LPCR_LPPOL : 0) |
	       (mode->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE ? LPCR_CLKPOL : 0) |
	       FIELD_PREP(LPCR_PCD, mode->divider - 1), stn->regs + LPCR);

	/* No cursor, offset, self-refresh or window; EOF is that of the DMA. */
	writel(0, stn->regs + LCPR);
	writel(0, stn->regs + LPOR);
	writel(0, stn->regs + LRMCR);
	writel(0, stn->regs + LGWCR);
	writel(0, stn->regs + LICR);

	imx_set_base(stn);
	imx_set_palette(stn);

	return 0;
}

static void imx_set_events(const struct simple_stn *stn, u32 events)
{
	writel((events & SIMPLE_STN_VSYNC ? IRQ_EOF : 0) |
	       (events & SIMPLE_STN_UNDERFLOW ? IRQ_UDR_ERR : 0),
	       stn->regs + LIER);
}

static u32 imx_get_events(const struct simple_stn *stn)
{
	/* Reading clears it. */
	u32 status = readl(stn->regs + LISR);

	return (status & IRQ_EOF ? SIMPLE_STN_VSYNC : 0) |
	       (status & IRQ_UDR_ERR ? SIMPLE_STN_UNDERFLOW : 0);
}

static const struct simple_stn_controller imx_controller = {
	.name = "imx25-stn",
	.clock = "per",
	.bus_clocks = { "ipg", "ahb" },
	/* The least is ours: one input clock for each pixel of a shift clock. */
	.divider = { 3, 64 },
	.hfront = { 1, 256 },
	.hsync = { 1, 64 },
	.hback = { 2, 257 },
	.red = { .offset = 8, .length = 4 },
	.green = { .offset = 4, .length = 4 },
	.blue = { .offset = 0, .length = 4 },
	.start = imx_start,
	.set_base = imx_set_base,
	.set_palette = imx_set_palette,
	.set_events = imx_set_events,
	.get_events = imx_get_events,
};

static const struct of_device_id imx_of_match[] = {
	{ .compatible = "fsl,imx25-lcdc-stn", .data = &imx_controller },
	{ }
};
MODULE_DEVICE_TABLE(of, imx_of_match);

static struct platform_driver imx_driver = {
	.probe = simple_stn_probe,
	.shutdown = simple_stn_shutdown,
	.driver = {
		.name = "simple-stn-imx",
		.of_match_table = imx_of_match,
		.pm = pm_sleep_ptr(&simple_stn_pm_ops),
	},
};
module_platform_driver(imx_driver);

MODULE_DESCRIPTION("i.MX25 LCDC in passive colour mode");
MODULE_LICENSE("GPL");
