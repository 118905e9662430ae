// SPDX-License-Identifier: GPL-2.0
/* Lines, pads, backlight and SPI bus, behind the kernel's own frameworks. */

#include <kunit/test.h>
#include <linux/backlight.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "board.h"

int board_call(struct board *board)
{
	if (!board->fail_in || --board->fail_in)
		return 0;

	board->failures++;

	return -EIO;
}

int board_write(struct board *board, enum lcd_pin pin)
{
	if (!(board->stuck & BIT(pin)))
		return board_call(board);

	board->failures++;
	board->lcd.jammed |= board->lcd.levels & BIT(pin);

	return -EIO;
}

int board_drive(struct board *board, enum lcd_pin pin, bool level)
{
	int ret = board_write(board, pin);

	if (!ret)
		fake_lcd_drive(&board->lcd, pin, level);

	return ret;
}

static const enum lcd_pin line_pins[] = {
	PIN_DISP, PIN_REST, PIN_RL, PIN_UD, PIN_BUFFER, PIN_ENABLE, PIN_ENABLE, PIN_REST,
};

#define FIRST_INVERTED_LINE	6

static int line_request(struct gpio_chip *chip, unsigned int line)
{
	return board_call(gpiochip_get_data(chip));
}

static int line_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct board *board = gpiochip_get_data(chip);

	return board_call(board) ?: board->outputs & BIT(line_pins[line]) ?
	       GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

/* An input floats, and reads as high to mislead a driver that trusts it. */
static int line_get(struct gpio_chip *chip, unsigned int line)
{
	struct board *board = gpiochip_get_data(chip);

	return board_call(board) ?: !(board->outputs & BIT(line_pins[line])) ||
				    fake_lcd_high(&board->lcd, line_pins[line]);
}

static int line_output(struct gpio_chip *chip, unsigned int line, int level)
{
	struct board *board = gpiochip_get_data(chip);
	int ret = board_drive(board, line_pins[line], !!level != (line >= FIRST_INVERTED_LINE));

	if (!ret)
		board->outputs |= BIT(line_pins[line]);

	return ret;
}

int board_add_lines(struct board *board)
{
	struct gpio_chip *chip = devm_kzalloc(board->dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = "fixture";
	chip->parent = board->dev;
	chip->base = -1;
	chip->ngpio = ARRAY_SIZE(line_pins);
	chip->can_sleep = true;
	chip->request = line_request;
	chip->get_direction = line_get_direction;
	chip->get = line_get;
	chip->direction_output = line_output;

	return devm_gpiochip_add_data(board->dev, chip, board);
}

/* One group of pads, and a function for each node that a state may name */
enum { PADS_INIT, PADS_LIVE, PADS_PARKED };
static const char * const pad_functions[] = { "init", "live", "parked" };
static const char * const pad_group = "lcd";

static int pads_groups(struct pinctrl_dev *pctl)
{
	return 1;
}

static const char *pads_group_name(struct pinctrl_dev *pctl, unsigned int group)
{
	return pad_group;
}

static int pads_map(struct pinctrl_dev *pctl, struct device_node *np,
		    struct pinctrl_map **map, unsigned int *count)
{
	*map = kzalloc(sizeof(**map), GFP_KERNEL);
	if (!*map)
		return -ENOMEM;

	(*map)->type = PIN_MAP_TYPE_MUX_GROUP;
	(*map)->data.mux.function = np->name;
	*count = 1;

	return 0;
}

static void pads_free_map(struct pinctrl_dev *pctl, struct pinctrl_map *map,
			  unsigned int count)
{
	kfree(map);
}

static int pads_functions(struct pinctrl_dev *pctl)
{
	return ARRAY_SIZE(pad_functions);
}

static const char *pads_function_name(struct pinctrl_dev *pctl,
				      unsigned int function)
{
	return pad_functions[function];
}

static int pads_function_groups(struct pinctrl_dev *pctl, unsigned int function,
				const char * const **groups, unsigned int *count)
{
	*groups = &pad_group;
	*count = 1;

	return 0;
}

static int pads_set_mux(struct pinctrl_dev *pctl, unsigned int function,
			unsigned int group)
{
	struct board *board = pinctrl_dev_get_drvdata(pctl);

	if (function != PADS_INIT && !board->before_probe)
		return board_drive(board, PIN_PADS, function == PADS_LIVE);

	/*
	 * The driver core selects this before probe, whatever the panel is
	 * doing, and does not tell the driver of a failure.
	 */
	board->before_probe = false;
	fake_lcd_force(&board->lcd, PIN_PADS, function == PADS_LIVE);

	return board_write(board, PIN_PADS);
}

static const struct pinctrl_ops pads_ops = {
	.get_groups_count = pads_groups,
	.get_group_name = pads_group_name,
	.dt_node_to_map = pads_map,
	.dt_free_map = pads_free_map,
};

static const struct pinmux_ops pads_mux_ops = {
	.get_functions_count = pads_functions,
	.get_function_name = pads_function_name,
	.get_function_groups = pads_function_groups,
	.set_mux = pads_set_mux,
};

static struct pinctrl_desc pads_desc = {
	.name = "fixture",
	.pctlops = &pads_ops,
	.pmxops = &pads_mux_ops,
};

int board_add_pads(struct board *board)
{
	return PTR_ERR_OR_ZERO(devm_pinctrl_register(board->dev, &pads_desc, board));
}

static int backlight_update(struct backlight_device *bd)
{
	return board_drive(bl_get_data(bd), PIN_LIGHT, backlight_get_brightness(bd));
}

static const struct backlight_ops backlight_ops = {
	.update_status = backlight_update,
};

int board_add_backlight(struct board *board)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW, .brightness = 200, .max_brightness = 255,
	};

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(board->dev, "fixture",
							      board->dev, board,
							      &backlight_ops,
							      &props));
}

static unsigned int bus_idle_clock(struct spi_device *spi)
{
	return spi->mode & SPI_CPOL ? SPI_SCK : 0;
}

/* Like any controller's, this ends a chip select that was left active. */
static int bus_setup(struct spi_device *spi)
{
	struct board *board = spi_controller_get_devdata(spi->controller);
	struct fake_lcd *lcd = &board->lcd;
	int ret = board_call(board);

	if (ret)
		lcd->spi_failed = true;
	else
		fake_lcd_spi_lines(lcd, SPI_CSB | bus_idle_clock(spi) | (lcd->spi_high & SPI_SDI));

	return ret;
}

/* CSB is low for the length of a message, so that is one whole frame or nothing. */
static int bus_transfer(struct spi_controller *host, struct spi_message *message)
{
	struct board *board = spi_controller_get_devdata(host);
	unsigned int i, bytes = 0, high = bus_idle_clock(message->spi);
	struct fake_lcd *lcd = &board->lcd;
	struct kunit *test = lcd->test;
	struct spi_transfer *transfer;
	bool stays_low = false;
	u32 frame = 0;

	list_for_each_entry(transfer, &message->transfers, transfer_list) {
		KUNIT_EXPECT_EQ(test, transfer->bits_per_word, 8);
		KUNIT_EXPECT_LE(test, transfer->speed_hz, 20000000);
		for (i = 0; i < transfer->len; i++, bytes++)
			frame = frame << 8 | ((const u8 *)transfer->tx_buf)[i];
		stays_low = transfer->cs_change;
	}
	KUNIT_EXPECT_EQ(test, bytes, stays_low ? 0 : 3);

	message->status = board_write(board, PIN_REGS);
	if (message->status) {
		/* A single failure of a frame is no excuse for what follows. */
		lcd->spi_failed |= !bytes || board->stuck;
	} else if (bytes) {
		KUNIT_EXPECT_FALSE(test, message->spi->mode & SPI_LSB_FIRST);
		KUNIT_EXPECT_EQ(test, !high, !(message->spi->mode & SPI_CPHA));
		board->frames[board->frame_count++ % BOARD_FRAMES] = frame;
		lcd->spi_failed = false;
		fake_lcd_spi_lines(lcd, high | SPI_CSB | (frame & 1 ? SPI_SDI : 0));
		fake_lcd_spi_frame(lcd, frame);
	} else {
		fake_lcd_spi_lines(lcd, high | (lcd->spi_high & SPI_SDI));
	}
	spi_finalize_current_message(host);

	return 0;
}

int board_add_spi(struct board *board, struct device_node *np)
{
	struct spi_controller *host = __devm_spi_alloc_controller(board->dev, 0, false);

	if (!host)
		return -ENOMEM;

	spi_controller_set_devdata(host, board);
	device_set_node(&host->dev, of_fwnode_handle(np));
	host->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_NO_RX;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_speed_hz = 50000000;
	host->setup = bus_setup;
	host->transfer_one_message = bus_transfer;

	return devm_spi_register_controller(board->dev, host);
}
