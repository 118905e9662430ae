// SPDX-License-Identifier: GPL-2.0
/* The order and the waits of the power sequence, as the panel sees them. */

#include <kunit/test.h>
#include <linux/bitops.h>
#include <linux/string.h>

#include "lcd.h"

#define POWERED	(BIT(PIN_VDD) | BIT(PIN_ENABLE))
#define DRIVEN	(POWERED | PINS_GATE)

const char * const lcd_pin_names[PIN_COUNT] = {
	"VDD", "RL", "UD", "PADS", "BUFFER", "REST", "REGS", "VCONT", "DISP",
	"LIGHT", "ENABLE",
};

/* What must be high for as long as a pin is */
static const unsigned long needs[PIN_COUNT] = {
	[PIN_ENABLE] = BIT(PIN_VDD),
	[PIN_RL] = POWERED,
	[PIN_UD] = POWERED,
	[PIN_PADS] = POWERED,
	[PIN_BUFFER] = POWERED,
	[PIN_REST] = DRIVEN,
	[PIN_VCONT] = DRIVEN,
	[PIN_DISP] = DRIVEN | BIT(PIN_VCONT),
	[PIN_LIGHT] = DRIVEN | BIT(PIN_REST) | BIT(PIN_REGS) | BIT(PIN_VCONT) |
		      BIT(PIN_DISP),
};

static __printf(2, 3) void breach(struct fake_lcd *lcd, const char *format, ...)
{
	char text[96];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	KUNIT_FAIL(lcd->test, "%s: %s, after \"%s\"", lcd->context, text,
		   lcd->trace);
}

/* A wait in frames is 5 % long, for a controller that rounds the clock down. */
static u32 frames_us(const struct fake_lcd *lcd, u32 frames)
{
	return frames * lcd->frame_us * 105 / 100;
}

static void check_wait(struct fake_lcd *lcd, const char *what,
		       unsigned long after, u32 least_us)
{
	unsigned int pin;

	after &= lcd->wired & ~lcd->jammed;
	for_each_set_bit(pin, &after, PIN_COUNT) {
		s64 us = ktime_us_delta(ktime_get(), lcd->changed[pin]);

		if (us < least_us)
			breach(lcd, "%s comes %lld us after %s, not %u", what,
			       us, lcd_pin_names[pin], least_us);
	}
}

static void check_rise(struct fake_lcd *lcd, enum lcd_pin pin)
{
	unsigned long missing = needs[pin] & lcd->wired & ~lcd->levels;
	const struct sheet *sheet = lcd->sheet;
	const char *name = lcd_pin_names[pin];

	if (missing)
		breach(lcd, "%s rises without %s", name,
		       lcd_pin_names[__ffs(missing)]);

	check_wait(lcd, name, needs[pin] & POWERED, sheet->vdd_us);

	/* The board's display enable may be the only switch. */
	if (BIT(pin) & POWERED)
		check_wait(lcd, name, BIT(pin), sheet->off_us);
	if (pin == PIN_REST)
		check_wait(lcd, name, BIT(PIN_REST), SHEET_RESET_US);
	if (pin == PIN_VCONT || pin == PIN_DISP)
		check_wait(lcd, name, needs[pin], sheet->step_us);
	if (pin == PIN_LIGHT)
		check_wait(lcd, name, needs[pin],
			   frames_us(lcd, sheet->light_frames));
}

/* What is jammed may be left behind, unless that would damage the panel. */
static bool harmless(enum lcd_pin left, enum lcd_pin falling)
{
	return left == PIN_LIGHT || (left != PIN_VCONT && falling != PIN_VDD);
}

static void check_fall(struct fake_lcd *lcd, enum lcd_pin pin)
{
	unsigned long gates = lcd->wired & PINS_GATE;
	bool signals = (lcd->levels & gates) == gates;
	const struct sheet *sheet = lcd->sheet;
	const char *name = lcd_pin_names[pin];
	unsigned int other;

	for_each_set_bit(other, &lcd->levels, PIN_COUNT)
		if ((needs[other] & BIT(pin)) &&
		    !((lcd->jammed & BIT(other)) && harmless(other, pin)))
			breach(lcd, "%s falls before %s", name,
			       lcd_pin_names[other]);

	if (pin == PIN_VDD && !gates && sheet->inputs_need_vdd && lcd->bound)
		breach(lcd, "%s falls with no gate to stop the signals", name);

	if (pin == PIN_VDD && lcd->spi_high && !lcd->spi_failed)
		breach(lcd, "%s falls with SPI lines %#x high", name, lcd->spi_high);

	if (pin == PIN_VCONT && signals)
		check_wait(lcd, name, BIT(PIN_DISP), sheet->step_us);
	if (BIT(pin) & DRIVEN)
		check_wait(lcd, name, BIT(PIN_VCONT), sheet->step_us);
	if ((BIT(pin) & DRIVEN) && signals)
		check_wait(lcd, name, BIT(PIN_DISP),
			   frames_us(lcd, sheet->blank_frames));
	if (pin == PIN_VDD && !lcd->found_dark)
		check_wait(lcd, name, gates, sheet->step_us);
}

void fake_lcd_check_analogue(struct fake_lcd *lcd)
{
	if (fake_lcd_high(lcd, PIN_VCONT) &&
	    (lcd->vcont_uv < SHEET_VCONT_MIN_UV ||
	     lcd->vcont_uv > SHEET_VCONT_MAX_UV))
		breach(lcd, "VCONT is %u uV", lcd->vcont_uv);

	if (fake_lcd_high(lcd, PIN_LIGHT) && lcd->led_max_ua &&
	    (lcd->led_ua < min(lcd->sheet->even_ua, lcd->led_max_ua) ||
	     lcd->led_ua > lcd->led_max_ua))
		breach(lcd, "the LEDs carry %u uA", lcd->led_ua);
}

/* The pins have been like this since long before the test. */
void fake_lcd_preset(struct fake_lcd *lcd, unsigned long levels)
{
	unsigned int pin;

	lcd->levels = levels & lcd->wired;
	lcd->trace[0] = '\0';
	for (pin = 0; pin < PIN_COUNT; pin++)
		lcd->changed[pin] = ktime_sub_ms(ktime_get(), 60 * MSEC_PER_SEC);
}

static void forget_registers(struct fake_lcd *lcd)
{
	lcd->written = 0;
	lcd->levels &= ~BIT(PIN_REGS);
}

/* An edge that is not the driver's doing, and so is not judged */
void fake_lcd_force(struct fake_lcd *lcd, enum lcd_pin pin, bool level)
{
	size_t used = strlen(lcd->trace);

	if (!(lcd->wired & BIT(pin)) || fake_lcd_high(lcd, pin) == level)
		return;

	/* A long test keeps only the latest edges. */
	if (used > sizeof(lcd->trace) - 16) {
		used /= 2;
		memmove(lcd->trace, lcd->trace + used, used + 2);
		used = strlen(lcd->trace);
	}
	snprintf(lcd->trace + used, sizeof(lcd->trace) - used, "%s%c%s",
		 used ? " " : "", level ? '+' : '-', lcd_pin_names[pin]);

	lcd->levels ^= BIT(pin);
	lcd->jammed &= ~BIT(pin);
	lcd->changed[pin] = ktime_get();

	if (level && pin == PIN_LIGHT)
		lcd->led_first_ua = lcd->led_ua;
	if (!level && (pin == PIN_VDD || pin == PIN_REST))
		forget_registers(lcd);
}

void fake_lcd_drive(struct fake_lcd *lcd, enum lcd_pin pin, bool level)
{
	if (!(lcd->wired & BIT(pin)) || fake_lcd_high(lcd, pin) == level)
		return;

	if (level)
		check_rise(lcd, pin);
	else
		check_fall(lcd, pin);

	fake_lcd_force(lcd, pin, level);
	fake_lcd_check_analogue(lcd);
}

/* The bus raises CSB by itself as it adds the device, before any probe. */
void fake_lcd_spi_lines(struct fake_lcd *lcd, unsigned int high)
{
	if ((high & ~lcd->spi_high) && (lcd->wired & ~lcd->levels & POWERED) && lcd->bound)
		breach(lcd, "SPI lines %#x are high without VDD", high);

	lcd->spi_high = high;
}

/* Bit 1 of the start byte tells data from an index. */
void fake_lcd_spi_frame(struct fake_lcd *lcd, u32 frame)
{
	unsigned long low = lcd->wired & ~lcd->levels;
	unsigned int i;

	if (low & DRIVEN)
		breach(lcd, "frame %06x comes without VDD and signals", frame);
	check_wait(lcd, "a frame", BIT(PIN_VDD), lcd->sheet->vdd_us);

	/* A fast bus takes no time, so a frame does not count towards Tres. */
	if (low & BIT(PIN_REST)) {
		lcd->changed[PIN_REST] = ktime_get();
		return;
	}

	/* Our choice: the logic gets as long after REST as after VDD. */
	check_wait(lcd, "a frame", BIT(PIN_REST), lcd->sheet->vdd_us);

	if (!(frame & BIT(17))) {
		lcd->index = frame;
		return;
	}

	if (fake_lcd_high(lcd, PIN_REGS))
		forget_registers(lcd);

	for (i = 0; i < SHEET_REGISTERS; i++)
		if (sheet_registers[i] >> 16 == lcd->index)
			lcd->written |= BIT(i);

	if (lcd->written == BIT(SHEET_REGISTERS) - 1)
		fake_lcd_force(lcd, PIN_REGS, true);
}
