// SPDX-License-Identifier: GPL-2.0
/* The order and the waits of the power sequence, as the panel sees them. */

#include <kunit/test.h>
#include <linux/bitops.h>
#include <linux/string.h>

#include "lcd.h"

#define DRIVEN	(BIT(PIN_VDD) | PINS_GATE)

const char * const glass_pin_names[PIN_COUNT] = {
	"VDD", "RL", "UD", "PADS", "BUFFER", "REST", "REGS", "VCONT", "DISP",
	"LIGHT",
};

/* What must be high for as long as a pin is */
static const unsigned long needs[PIN_COUNT] = {
	[PIN_RL] = BIT(PIN_VDD),
	[PIN_UD] = BIT(PIN_VDD),
	[PIN_PADS] = BIT(PIN_VDD),
	[PIN_BUFFER] = BIT(PIN_VDD),
	[PIN_REST] = DRIVEN,
	[PIN_VCONT] = DRIVEN,
	[PIN_DISP] = DRIVEN | BIT(PIN_VCONT),
	[PIN_LIGHT] = DRIVEN | BIT(PIN_REST) | BIT(PIN_REGS) | BIT(PIN_VCONT) |
		      BIT(PIN_DISP),
};

static __printf(2, 3) void breach(struct glass *glass, const char *format, ...)
{
	char text[96];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	KUNIT_FAIL(glass->test, "%s: %s, after \"%s\"", glass->context, text,
		   glass->trace);
}

/* A wait in frames is 5 % long, for a controller that rounds the clock down. */
static u32 frames_us(const struct glass *glass, u32 frames)
{
	return frames * glass->frame_us * 105 / 100;
}

static void check_wait(struct glass *glass, const char *what,
		       unsigned long after, u32 least_us)
{
	unsigned int pin;

	after &= glass->wired & ~glass->jammed;
	for_each_set_bit(pin, &after, PIN_COUNT) {
		s64 us = ktime_us_delta(ktime_get(), glass->changed[pin]);

		if (us < least_us)
			breach(glass, "%s comes %lld us after %s, not %u", what,
			       us, glass_pin_names[pin], least_us);
	}
}

static void check_rise(struct glass *glass, enum glass_pin pin)
{
	unsigned long missing = needs[pin] & glass->wired & ~glass->levels;
	const struct sheet *sheet = glass->sheet;
	const char *name = glass_pin_names[pin];

	if (missing)
		breach(glass, "%s rises without %s", name,
		       glass_pin_names[__ffs(missing)]);

	check_wait(glass, name, needs[pin] & BIT(PIN_VDD), sheet->vdd_us);

	if (pin == PIN_REST)
		check_wait(glass, name, BIT(PIN_REST), SHEET_RESET_US);
	if (pin == PIN_VCONT || pin == PIN_DISP)
		check_wait(glass, name, needs[pin], sheet->step_us);
	if (pin == PIN_LIGHT)
		check_wait(glass, name, needs[pin],
			   frames_us(glass, sheet->light_frames));
}

/* What is jammed may be left behind, unless that would damage the panel. */
static bool harmless(enum glass_pin left, enum glass_pin falling)
{
	return left == PIN_LIGHT || (left != PIN_VCONT && falling != PIN_VDD);
}

static void check_fall(struct glass *glass, enum glass_pin pin)
{
	unsigned long gates = glass->wired & PINS_GATE;
	bool signals = (glass->levels & gates) == gates;
	const struct sheet *sheet = glass->sheet;
	const char *name = glass_pin_names[pin];
	unsigned int other;

	for_each_set_bit(other, &glass->levels, PIN_COUNT)
		if ((needs[other] & BIT(pin)) &&
		    !((glass->jammed & BIT(other)) && harmless(other, pin)))
			breach(glass, "%s falls before %s", name,
			       glass_pin_names[other]);

	if (pin == PIN_VDD && !gates && sheet->inputs_need_vdd && glass->bound)
		breach(glass, "%s falls with no gate to stop the signals", name);

	if (pin == PIN_VCONT && signals)
		check_wait(glass, name, BIT(PIN_DISP), sheet->step_us);
	if (BIT(pin) & DRIVEN)
		check_wait(glass, name, BIT(PIN_VCONT), sheet->step_us);
	if ((BIT(pin) & DRIVEN) && signals)
		check_wait(glass, name, BIT(PIN_DISP),
			   frames_us(glass, sheet->blank_frames));
	if (pin == PIN_VDD && !glass->found_dark)
		check_wait(glass, name, gates, sheet->step_us);
}

void glass_check_analogue(struct glass *glass)
{
	if (glass_high(glass, PIN_VCONT) &&
	    (glass->vcont_uv < SHEET_VCONT_MIN_UV ||
	     glass->vcont_uv > SHEET_VCONT_MAX_UV))
		breach(glass, "VCONT is %u uV", glass->vcont_uv);

	if (glass_high(glass, PIN_LIGHT) && glass->led_max_ua &&
	    (glass->led_ua < glass->sheet->even_ua ||
	     glass->led_ua > glass->led_max_ua))
		breach(glass, "the LEDs carry %u uA", glass->led_ua);
}

/* The pins have been like this since long before the test. */
void glass_preset(struct glass *glass, unsigned long levels)
{
	unsigned int pin;

	glass->levels = levels & glass->wired;
	glass->trace[0] = '\0';
	for (pin = 0; pin < PIN_COUNT; pin++)
		glass->changed[pin] = ktime_sub_ms(ktime_get(), 60 * MSEC_PER_SEC);
}

static void forget_registers(struct glass *glass)
{
	glass->written = 0;
	glass->levels &= ~BIT(PIN_REGS);
}

/* An edge that is not the driver's doing, and so is not judged */
void glass_force(struct glass *glass, enum glass_pin pin, bool level)
{
	size_t used = strlen(glass->trace);

	if (!(glass->wired & BIT(pin)) || glass_high(glass, pin) == level)
		return;

	/* A long test keeps only the latest edges. */
	if (used > sizeof(glass->trace) - 16) {
		used /= 2;
		memmove(glass->trace, glass->trace + used, used + 2);
		used = strlen(glass->trace);
	}
	snprintf(glass->trace + used, sizeof(glass->trace) - used, "%s%c%s",
		 used ? " " : "", level ? '+' : '-', glass_pin_names[pin]);

	glass->levels ^= BIT(pin);
	glass->jammed &= ~BIT(pin);
	glass->changed[pin] = ktime_get();

	if (level && pin == PIN_LIGHT)
		glass->led_first_ua = glass->led_ua;
	if (!level && (pin == PIN_VDD || pin == PIN_REST))
		forget_registers(glass);
}

void glass_drive(struct glass *glass, enum glass_pin pin, bool level)
{
	if (!(glass->wired & BIT(pin)) || glass_high(glass, pin) == level)
		return;

	if (level)
		check_rise(glass, pin);
	else
		check_fall(glass, pin);

	glass_force(glass, pin, level);
	glass_check_analogue(glass);
}

/* Bit 1 of the start byte tells data from an index. */
void glass_spi_frame(struct glass *glass, u32 frame)
{
	unsigned long low = glass->wired & ~glass->levels;
	unsigned int i;

	if (low & DRIVEN)
		breach(glass, "frame %06x comes without VDD and signals", frame);
	check_wait(glass, "a frame", BIT(PIN_VDD), glass->sheet->vdd_us);

	/* A fast bus takes no time, so a frame does not count towards Tres. */
	if (low & BIT(PIN_REST)) {
		glass->changed[PIN_REST] = ktime_get();
		return;
	}

	/* Our choice: the logic gets as long after REST as after VDD. */
	check_wait(glass, "a frame", BIT(PIN_REST), glass->sheet->vdd_us);

	if (!(frame & BIT(17))) {
		glass->index = frame;
		return;
	}

	if (glass_high(glass, PIN_REGS))
		forget_registers(glass);

	for (i = 0; i < SHEET_REGISTERS; i++)
		if (sheet_registers[i] >> 16 == glass->index)
			glass->written |= BIT(i);

	if (glass->written == BIT(SHEET_REGISTERS) - 1)
		glass_force(glass, PIN_REGS, true);
}
