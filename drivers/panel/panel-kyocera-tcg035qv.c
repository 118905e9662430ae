// SPDX-License-Identifier: GPL-2.0
/*
 * Kyocera TCG035QVLPDANN-GN50, 3.5" TFT, specification TQ3C-8EAF0-E1YAD25-00
 *
 * The frame format and the meaning of the register bits are inferred: the
 * register values are those of the Himax HX8238 family.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "panel-kyocera.h"

#define START_INDEX		0x70
#define START_DATA		0x72
#define START_DEVICE_ID		BIT(2)

#define REG_OUTPUT		0x01
#define OUTPUT_LEFT_TO_RIGHT	BIT(14)
#define OUTPUT_TOP_TO_BOTTOM	BIT(9)

#define REG_FUNCTION		0x05
#define FUNCTION_LATCH_RISING	BIT(10)

#define SCK_MAX_HZ		20000000	/* Tsc */
#define CSB_NS			50		/* Tcss, Tcsh and Tcs */
#define RESET_US		10		/* Tres */
#define RESET_RECOVERY_US	1000		/* ours */

struct tcg035qv {
	struct spi_device *spi;
	u32 device_id;
};

/* Section 8-3. They are lost with VDD and cannot be read back. */
static const struct {
	u8 index;
	u16 value;
} tcg035qv_registers[] = {
	{ 0x01, 0x7300 }, { 0x02, 0x0200 }, { 0x03, 0x6464 }, { 0x04, 0x04c7 },
	{ 0x05, 0xf444 }, { 0x06, 0xe860 }, { 0x08, 0x06ff }, { 0x0a, 0x4008 },
	{ 0x0b, 0xd400 }, { 0x0d, 0x422c }, { 0x0e, 0x2d00 }, { 0x0f, 0x0000 },
	{ 0x16, 0x9f80 }, { 0x17, 0x2212 }, { 0x1e, 0x006d }, { 0x30, 0x0001 },
	{ 0x31, 0x0105 }, { 0x32, 0x0000 }, { 0x33, 0x0102 }, { 0x34, 0x0707 },
	{ 0x35, 0x0206 }, { 0x36, 0x0607 }, { 0x37, 0x0201 }, { 0x3a, 0x1400 },
	{ 0x3b, 0x1400 },
};

/* A message of its own, so that every controller raises CSB after it. */
static int tcg035qv_send(struct tcg035qv *lcd, u8 start, u16 word)
{
	const u8 frame[] = {
		start | (lcd->device_id ? START_DEVICE_ID : 0), word >> 8, word,
	};

	return spi_write_then_read(lcd->spi, frame, sizeof(frame), NULL, 0);
}

static int tcg035qv_configure(struct kyo_panel *kp)
{
	struct tcg035qv *lcd = kp->priv;
	unsigned int i;
	int ret;

	/*
	 * Some controllers move SCK to its idle level only after CSB has
	 * fallen, which gives their first frame a 25th clock. Let that be a
	 * frame that does not matter.
	 */
	ret = tcg035qv_send(lcd, START_INDEX, REG_OUTPUT);
	if (ret)
		return ret;

	/* Twice, as a delay this short may end a little early. */
	fsleep(2 * RESET_US);
	if (kp->reset) {
		ret = gpiod_direction_output(kp->reset, 0);
		if (ret)
			return ret;
	}
	fsleep(RESET_RECOVERY_US);

	for (i = 0; i < ARRAY_SIZE(tcg035qv_registers); i++) {
		u8 index = tcg035qv_registers[i].index;
		u16 value = tcg035qv_registers[i].value;

		if (index == REG_OUTPUT && kp->flipped)
			value &= ~(OUTPUT_LEFT_TO_RIGHT | OUTPUT_TOP_TO_BOTTOM);
		if (index == REG_FUNCTION && !kp->latch_rising)
			value &= ~FUNCTION_LATCH_RISING;

		ret = tcg035qv_send(lcd, START_INDEX, index) ?:
		      tcg035qv_send(lcd, START_DATA, value);
		if (ret)
			return ret;
	}

	return 0;
}

static const struct kyo_panel_desc tcg035qv_desc = {
	.features = KYO_TFT | KYO_REGISTERS,
	.width_mm = 71,
	.height_mm = 53,
	.bpc = 8,
	/*
	 * Section 8-1 has typical values only. The starts are fixed by R17h,
	 * and Tch + Tcl bound the clock. The other limits and the sync widths
	 * are ours. The latching edge is inferred.
	 */
	.timing = {
		.clock_hz = { 3250000, 6500000, 10000000 },	/* 1/Tc */
		.h = {
			.active = 320,				/* Thd */
			.total = { 388 + 1, 408, 388 + 255 },	/* Th */
			.sync = { .min = 1, .typ = 30 },
			.start = { 68, 68, 68 },		/* Thb */
		},
		.v = {
			.active = 240,				/* Tvd */
			.total = { 258 + 1, 262, 258 + 255 },	/* Tv */
			.sync = { .min = 1, .typ = 3 },
			.start = { 18, 18, 18 },		/* Tvb */
		},
		.latch_rising = true,
	},
	/* IF, sections 9 and 4-1 */
	.led = { .even_ua = 5000, .rated_ua = 15000, .absolute_ua = 30000 },
	/* Inferred */
	.wait = { .vdd_us = 1000, .light_frames = 10 },
	.configure = tcg035qv_configure,
};

static void tcg035qv_lengthen(struct spi_delay *delay)
{
	if (spi_delay_to_ns(delay, NULL) < CSB_NS)
		*delay = (struct spi_delay){ CSB_NS, SPI_DELAY_UNIT_NSECS };
}

static int tcg035qv_set_up_bus(struct spi_device *spi)
{
	static const char * const never[] = { "spi-cs-high", "spi-lsb-first" };
	struct device *dev = &spi->dev;
	unsigned int i;
	u32 hz = 0;
	int ret;

	for (i = 0; i < ARRAY_SIZE(never); i++)
		if (of_property_present(dev->of_node, never[i]))
			return dev_err_probe(dev, -EINVAL,
					     "%s is set; not allowed on this panel\n",
					     never[i]);

	/* Modes 0 and 3 both sample on the rising edge. */
	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		return dev_err_probe(dev, -EINVAL,
				     "%s is set alone; allowed: both spi-cpol and spi-cpha, or neither\n",
				     spi->mode & SPI_CPOL ? "spi-cpol" : "spi-cpha");

	ret = kyo_read_u32(dev, dev->of_node, "spi-max-frequency", &hz);
	if (ret)
		return ret;

	if (hz > SCK_MAX_HZ)
		return dev_err_probe(dev, -EINVAL,
				     "spi-max-frequency is %u; allowed: at most %u\n",
				     hz, SCK_MAX_HZ);

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)SCK_MAX_HZ);
	spi->bits_per_word = 8;
	tcg035qv_lengthen(&spi->cs_setup);
	tcg035qv_lengthen(&spi->cs_hold);
	tcg035qv_lengthen(&spi->cs_inactive);

	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the SPI bus\n");

	return 0;
}

static int tcg035qv_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct tcg035qv *lcd;
	struct kyo_panel *kp;
	int ret;

	lcd = devm_kzalloc(dev, sizeof(*lcd), GFP_KERNEL);
	if (!lcd)
		return -ENOMEM;

	lcd->spi = spi;

	ret = kyo_read_u32(dev, dev->of_node, "kyo,spi-device-id", &lcd->device_id);
	if (ret)
		return ret;

	if (lcd->device_id > 1)
		return dev_err_probe(dev, -EINVAL,
				     "kyo,spi-device-id is %u; allowed: 0 or 1\n",
				     lcd->device_id);

	ret = tcg035qv_set_up_bus(spi);
	if (ret)
		return ret;

	kp = kyo_panel_create(dev, &tcg035qv_desc);
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	kp->priv = lcd;

	return kyo_panel_take_over(kp) ?: kyo_panel_add(kp);
}

static void tcg035qv_shutdown(struct spi_device *spi)
{
	struct kyo_panel *kp = spi_get_drvdata(spi);

	kyo_panel_unprepare(&kp->panel);
}

static const struct of_device_id tcg035qv_of_match[] = {
	{ .compatible = "kyo,tcg035qvlpdann-gn50" },
	{ }
};
MODULE_DEVICE_TABLE(of, tcg035qv_of_match);

/* An SPI device asks for its module by this name, not by its compatible. */
static const struct spi_device_id tcg035qv_ids[] = {
	{ .name = "tcg035qvlpdann-gn50" },
	{ }
};
MODULE_DEVICE_TABLE(spi, tcg035qv_ids);

static struct spi_driver tcg035qv_driver = {
	.probe = tcg035qv_probe,
	.shutdown = tcg035qv_shutdown,
	.id_table = tcg035qv_ids,
	.driver = {
		.name = "panel-kyocera-tcg035qv",
		.of_match_table = tcg035qv_of_match,
		.dev_groups = kyo_panel_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_spi_driver(tcg035qv_driver);

MODULE_DESCRIPTION("Kyocera TCG035QVLPDANN-GN50 panel driver");
MODULE_LICENSE("GPL");
