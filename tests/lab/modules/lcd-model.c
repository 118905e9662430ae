// SPDX-License-Identifier: GPL-2.0
/*
 * Plays an AM335x LCDC or an i.MX6UL LCDIF whose registers are plain memory:
 * sets the status bits and raises the interrupt that the driver waits for.
 * Never load this on a board.
 */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/of_irq.h>

#define FRAME_US		16000

#define LCDC_RASTER_CTRL	0x28
#define LCDC_RASTER_ON		BIT(0)
#define LCDC_PALETTE_ONLY	BIT(20)
#define LCDC_IRQSTATUS		0x5c
#define LCDC_DONE		BIT(0)
#define LCDC_PALETTE_LOADED	BIT(6)
#define LCDC_END_OF_FRAME	BIT(8)

#define LCDIF_CTRL1		0x10
#define LCDIF_FRAME_DONE	BIT(9)
#define LCDIF_VDCTRL4		0xb0
#define LCDIF_SYNC_SIGNALS_ON	BIT(18)

static struct task_struct *thread;
static void __iomem *regs;
static int irq;

static void raise(unsigned int offset, u32 status)
{
	writel(status, regs + offset);
	irq_set_irqchip_state(irq, IRQCHIP_STATE_PENDING, true);
}

static void lcdc_frame(void)
{
	u32 control = readl(regs + LCDC_RASTER_CTRL);
	static bool was_on;

	if (control & LCDC_RASTER_ON)
		raise(LCDC_IRQSTATUS, control & LCDC_PALETTE_ONLY ?
		      LCDC_PALETTE_LOADED : LCDC_END_OF_FRAME);
	else if (was_on)
		raise(LCDC_IRQSTATUS, LCDC_DONE);

	was_on = control & LCDC_RASTER_ON;
}

static void lcdif_frame(void)
{
	if (readl(regs + LCDIF_VDCTRL4) & LCDIF_SYNC_SIGNALS_ON)
		raise(LCDIF_CTRL1, readl(regs + LCDIF_CTRL1) | LCDIF_FRAME_DONE);
}

static const struct of_device_id controllers[] = {
	{ .compatible = "ti,am33xx-tilcdc", .data = lcdc_frame },
	{ .compatible = "fsl,imx6ul-lcdif", .data = lcdif_frame },
	{ }
};

static int lcd_model_run(void *data)
{
	void (*frame)(void) = data;

	while (!kthread_should_stop()) {
		usleep_range(FRAME_US, FRAME_US + 100);
		frame();
	}

	return 0;
}

static int __init lcd_model_init(void)
{
	const struct of_device_id *id;
	struct device_node *np;

	np = of_find_matching_node_and_match(NULL, controllers, &id);
	if (!np)
		return -ENODEV;

	irq = irq_of_parse_and_map(np, 0);
	regs = irq ? of_iomap(np, 0) : NULL;
	of_node_put(np);
	if (!regs)
		return -ENXIO;

	thread = kthread_run(lcd_model_run, (void *)id->data, "lcd-model");
	if (IS_ERR(thread))
		iounmap(regs);

	return PTR_ERR_OR_ZERO(thread);
}
module_init(lcd_model_init);

static void __exit lcd_model_exit(void)
{
	kthread_stop(thread);
	iounmap(regs);
}
module_exit(lcd_model_exit);

MODULE_DESCRIPTION("Interrupts for LCD controllers that QEMU lacks");
MODULE_LICENSE("GPL");
