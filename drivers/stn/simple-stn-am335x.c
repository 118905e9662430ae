// SPDX-License-Identifier: GPL-2.0
/* The AM335x's LCD controller in passive colour mode (SPRUH73, chapter 13) */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/iopoll.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "simple-stn.h"

#define CTRL			0x04
#define  CTRL_CLKDIV		GENMASK(15, 8)
#define  CTRL_UFLOW_RESTART	BIT(1)
#define  CTRL_RASTER		BIT(0)
#define RASTER_CTRL		0x28
#define  RASTER_STN565		BIT(24)
#define  RASTER_DATA_ONLY	BIT(21)
#define  RASTER_PALETTE_ONLY	BIT(20)
#define  RASTER_REQDLY		GENMASK(19, 12)
#define  RASTER_MONO8B		BIT(9)
#define  RASTER_EN		BIT(0)
#define TIMING0			0x2c
#define  TIMING0_HBP		GENMASK(31, 24)
#define  TIMING0_HFP		GENMASK(23, 16)
#define  TIMING0_HSW		GENMASK(15, 10)
#define  TIMING0_PPL		GENMASK(9, 4)
#define TIMING1			0x30
#define  TIMING1_LPP		GENMASK(9, 0)
#define TIMING2			0x34
#define  TIMING2_IPC		BIT(22)
#define  TIMING2_IHS		BIT(21)
#define  TIMING2_IVS		BIT(20)
#define  TIMING2_ACB		GENMASK(15, 8)
#define SUBPANEL		0x38
#define DMA_CTRL		0x40
#define  DMA_BURST_16		(4 << 4)
#define FB0_BASE		0x44
#define FB0_CEILING		0x48
#define IRQSTATUS_RAW		0x58
#define IRQSTATUS		0x5c
#define IRQENABLE_SET		0x60
#define IRQENABLE_CLEAR		0x64
#define  IRQ_EOF0		BIT(8)
#define  IRQ_PALETTE		BIT(6)
#define  IRQ_UNDERFLOW		BIT(5)
#define  IRQ_SYNC_LOST		BIT(2)
#define  IRQ_DONE		BIT(0)
#define  IRQ_ALL		GENMASK(9, 0)
#define IRQ_EOI			0x68
#define CLKC_ENABLE		0x6c
#define  CLKC_DMA		BIT(2)
#define  CLKC_CORE		BIT(0)
#define CLKC_RESET		0x70
#define  CLKC_MAIN_RESET	BIT(3)

/* The palette's first entry also tells the depth (table 13-8). */
#define PALETTE_8BPP		0x3000
#define PALETTE_16BPP		0x4000
#define PALETTE_16BPP_BYTES	32

/*
 * Table 13-7 sets MONO8B for passive colour, although table 13-23 says that it
 * is ignored there. REQDLY pauses a palette load after every 16 words, so that
 * the FIFO does not run dry. The manual gives no figure; tilcdc has 128 clocks.
 */
#define RASTER_PASSIVE_COLOUR	(RASTER_MONO8B | FIELD_PREP(RASTER_REQDLY, 128))

/* Length of a reset: section 13.4.6 asks for several cycles, and this is ours. */
#define RESET_US		250
/* Ours: how often a flag is read, and for how long, which is over three frames */
#define POLL_US			500
#define TIMEOUT_US		50000
/* Allows for the latency of the interrupt that timed the frame; as in tilcdc */
#define PAN_MARGIN_US		1000

static int am335x_wait(const struct simple_stn *stn, u32 flag, const char *what)
{
	u32 status;
	int ret;

	ret = readl_poll_timeout(stn->regs + IRQSTATUS_RAW, status, status & flag,
				 POLL_US, TIMEOUT_US);
	if (ret)
		dev_err(stn->dev, "timed out waiting for %s\n", what);

	return ret;
}

/*
 * A frame that begins with a new base and an old ceiling ends in IRQ_SYNC_LOST.
 * The helper keeps away from that moment. In case a late interrupt has misled
 * it, both go out in one store (STRD), for which 32-bit ARM has no writeq().
 */
static void am335x_set_dma(const struct simple_stn *stn, dma_addr_t base, u32 size)
{
	u32 ceiling = base + size - 4;

	static_assert(FB0_CEILING - FB0_BASE == 4);

	/* The pixels or the palette must be in memory before the DMA starts. */
	wmb();
	WRITE_ONCE(*(__le64 __force *)(stn->regs + FB0_BASE),
		   cpu_to_le64((u64)ceiling << 32 | base));
}

static void am335x_set_base(const struct simple_stn *stn)
{
	am335x_set_dma(stn, stn->base, simple_stn_pitch(stn) * stn->mode.height);
}

/* The palette goes through the pixels' DMA, so not while there is a picture. */
static int am335x_load_palette(const struct simple_stn *stn)
{
	u32 size = stn->bpp == 8 ? sizeof(stn->palette) : PALETTE_16BPP_BYTES;
	u32 raster = RASTER_PASSIVE_COLOUR | RASTER_PALETTE_ONLY;
	dma_addr_t dma;
	u16 *palette;
	int ret;

	palette = dma_alloc_coherent(stn->dev, size, &dma, GFP_KERNEL);
	if (!palette)
		return -ENOMEM;

	if (stn->bpp == 8)
		memcpy(palette, stn->palette, size);
	palette[0] |= stn->bpp == 8 ? PALETTE_8BPP : PALETTE_16BPP;

	am335x_set_dma(stn, dma, size);
	writel(IRQ_ALL, stn->regs + IRQSTATUS);
	writel(raster, stn->regs + RASTER_CTRL);
	writel(raster | RASTER_EN, stn->regs + RASTER_CTRL);
	ret = am335x_wait(stn, IRQ_PALETTE, "the palette to load");
	writel(raster, stn->regs + RASTER_CTRL);

	dma_free_coherent(stn->dev, size, palette, dma);

	return ret;
}

/* The raster goes on to the end of its frame, and needs its clock till then. */
static void am335x_stop(const struct simple_stn *stn)
{
	writel(IRQ_DONE, stn->regs + IRQSTATUS);
	writel(readl(stn->regs + RASTER_CTRL) & ~RASTER_EN, stn->regs + RASTER_CTRL);
	am335x_wait(stn, IRQ_DONE, "the last frame to end");
}

/* Section 13.4.6: a reset must wait for a raster that a boot loader left running. */
static void am335x_reset(const struct simple_stn *stn)
{
	if (readl(stn->regs + RASTER_CTRL) & RASTER_EN)
		am335x_stop(stn);

	writel(CLKC_MAIN_RESET, stn->regs + CLKC_RESET);
	fsleep(RESET_US);
	writel(0, stn->regs + CLKC_RESET);
}

static int am335x_start(const struct simple_stn *stn)
{
	const struct simple_stn_mode *mode = &stn->mode;
	u32 raster = RASTER_PASSIVE_COLOUR | RASTER_DATA_ONLY;
	int ret;

	if (stn->bpp == 16)
		raster |= RASTER_STN565;

	am335x_reset(stn);
	writel(CLKC_DMA | CLKC_CORE, stn->regs + CLKC_ENABLE);

	/* Left alone, an underflow would stop the line pulse under a lit panel. */
	writel(FIELD_PREP(CTRL_CLKDIV, mode->divider) | CTRL_UFLOW_RESTART |
	       CTRL_RASTER, stn->regs + CTRL);
	writel(FIELD_PREP(TIMING0_HBP, mode->hback - 1) |
	       FIELD_PREP(TIMING0_HFP, mode->hfront - 1) |
	       FIELD_PREP(TIMING0_HSW, mode->hsync - 1) |
	       FIELD_PREP(TIMING0_PPL, mode->width / 16 - 1), stn->regs + TIMING0);
	writel(FIELD_PREP(TIMING1_LPP, mode->height - 1), stn->regs + TIMING1);
	/* The AC bias pin is not used, so it runs at its slowest. */
	writel((mode->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE ? TIMING2_IPC : 0) |
	       (mode->flags & DISPLAY_FLAGS_HSYNC_LOW ? TIMING2_IHS : 0) |
	       (mode->flags & DISPLAY_FLAGS_VSYNC_LOW ? TIMING2_IVS : 0) |
	       TIMING2_ACB, stn->regs + TIMING2);
	writel(0, stn->regs + SUBPANEL);
	writel(DMA_BURST_16, stn->regs + DMA_CTRL);

	ret = am335x_load_palette(stn);
	if (ret)
		return ret;

	am335x_set_base(stn);
	writel(raster, stn->regs + RASTER_CTRL);
	writel(raster | RASTER_EN, stn->regs + RASTER_CTRL);

	return 0;
}

static void am335x_set_events(const struct simple_stn *stn, u32 events)
{
	u32 mask = (events & SIMPLE_STN_VSYNC ? IRQ_EOF0 : 0) |
		   (events & SIMPLE_STN_UNDERFLOW ? IRQ_UNDERFLOW | IRQ_SYNC_LOST : 0);

	writel(IRQ_ALL & ~mask, stn->regs + IRQENABLE_CLEAR);
	writel(mask, stn->regs + IRQENABLE_SET);
}

static u32 am335x_get_events(const struct simple_stn *stn)
{
	u32 status = readl(stn->regs + IRQSTATUS_RAW);

	writel(status, stn->regs + IRQSTATUS);
	writel(0, stn->regs + IRQ_EOI);

	return (status & IRQ_EOF0 ? SIMPLE_STN_VSYNC : 0) |
	       (status & (IRQ_UNDERFLOW | IRQ_SYNC_LOST) ? SIMPLE_STN_UNDERFLOW : 0);
}

static const struct simple_stn_controller am335x_controller = {
	.name = "am335x-stn",
	.clock = "fck",
	.bus_clocks = { "fck" },
	/* The least is inferred from the OMAP5910, which has the same raster. */
	.divider = { 3, 255 },
	/* The fields' high bits, in TIMING2, are not used. */
	.hfront = { 1, 256 },
	.hsync = { 1, 64 },
	.hback = { 1, 256 },
	/* VSW + 1 */
	.spare_lines = 1,
	.red = { .offset = 11, .length = 5 },
	.green = { .offset = 5, .length = 6 },
	.blue = { .offset = 0, .length = 5 },
	.start = am335x_start,
	.stop = am335x_stop,
	.set_base = am335x_set_base,
	.set_events = am335x_set_events,
	.get_events = am335x_get_events,
	.pan_margin_us = PAN_MARGIN_US,
};

static const struct of_device_id am335x_of_match[] = {
	{ .compatible = "ti,am33xx-lcdc-stn", .data = &am335x_controller },
	{ }
};
MODULE_DEVICE_TABLE(of, am335x_of_match);

static struct platform_driver am335x_driver = {
	.probe = simple_stn_probe,
	.shutdown = simple_stn_shutdown,
	.driver = {
		.name = "simple-stn-am335x",
		.of_match_table = am335x_of_match,
		.pm = pm_sleep_ptr(&simple_stn_pm_ops),
	},
};
module_platform_driver(am335x_driver);

MODULE_DESCRIPTION("AM335x LCDC in passive colour mode");
MODULE_LICENSE("GPL");
