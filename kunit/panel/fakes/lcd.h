/* SPDX-License-Identifier: GPL-2.0 */
/* The panel itself. It fails the test at any edge that its datasheet forbids. */

#ifndef KUNIT_PANEL_LCD_H
#define KUNIT_PANEL_LCD_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "../datasheets.h"

struct kunit;

/*
 * Levels at the connector. REGS is high while all registers are written, and
 * ENABLE is the board's own display enable.
 */
enum lcd_pin {
	PIN_VDD, PIN_RL, PIN_UD, PIN_PADS, PIN_BUFFER, PIN_REST, PIN_REGS,
	PIN_VCONT, PIN_DISP, PIN_LIGHT, PIN_ENABLE, PIN_COUNT
};

#define PINS_GATE	(BIT(PIN_PADS) | BIT(PIN_BUFFER))

enum { SPI_CSB = BIT(0), SPI_SCK = BIT(1), SPI_SDI = BIT(2) };

/**
 * struct fake_lcd - A panel's pins, and their history
 * @test: is failed by a breach
 * @sheet: the rules
 * @context: what the test is doing, for the report of a breach
 * @wired: pins that the board can switch; the others are never judged
 * @levels: those of them that are high
 * @jammed: those that are high because they would not switch off
 * @changed: time of each pin's last edge
 * @trace: the edges, as "+VDD -DISP"
 * @frame_us: length of a frame of the mode in use
 * @vcont_uv: level of the VCONT rail
 * @led_ua: current of the LED source, or 0 if it is only a switch
 * @led_first_ua: what it was when the light last came on
 * @led_max_ua: the board's limit for it
 * @bound: the driver is in charge, so signals may come at any time
 * @found_dark: the driver is probing, and found DISP and VCONT low
 * @spi_high: those of SPI_CSB, SPI_SCK and SPI_SDI that are high
 * @spi_failed: the bus has failed since its last good frame
 * @index: the register that the next SPI data frame goes to
 * @written: one bit for each of the datasheet's registers
 */
struct fake_lcd {
	struct kunit *test;
	const struct sheet *sheet;
	char context[64];
	unsigned long wired, levels, jammed;
	ktime_t changed[PIN_COUNT];
	char trace[256];
	u32 frame_us, vcont_uv, led_ua, led_first_ua, led_max_ua;
	bool bound, found_dark;
	unsigned int spi_high;
	bool spi_failed;
	u8 index;
	u32 written;
};

extern const char * const lcd_pin_names[PIN_COUNT];

void fake_lcd_preset(struct fake_lcd *lcd, unsigned long levels);
void fake_lcd_force(struct fake_lcd *lcd, enum lcd_pin pin, bool level);
void fake_lcd_drive(struct fake_lcd *lcd, enum lcd_pin pin, bool level);
void fake_lcd_check_analogue(struct fake_lcd *lcd);
void fake_lcd_spi_lines(struct fake_lcd *lcd, unsigned int high);
void fake_lcd_spi_frame(struct fake_lcd *lcd, u32 frame);

static inline bool fake_lcd_high(const struct fake_lcd *lcd, enum lcd_pin pin)
{
	return lcd->levels & BIT(pin);
}

#endif /* KUNIT_PANEL_LCD_H */
