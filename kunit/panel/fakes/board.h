/* SPDX-License-Identifier: GPL-2.0 */
/* What a panel is wired to: supplies, lines, pads, a backlight and a bus. */

#ifndef KUNIT_PANEL_BOARD_H
#define KUNIT_PANEL_BOARD_H

#include "lcd.h"

struct device;
struct device_node;

/* The lines of the board's GPIO controller. 6 and 7 are 5 and 1, inverted. */
#define WIRE_DISP	" enable-gpios=&board,0,0 "
#define WIRE_REST	" reset-gpios=&board,1,1 "
#define WIRE_ENABLE	" enable-gpios=&board,5,0 "
#define WIRE_SCAN	" rl-gpios=&board,2,0 ud-gpios=&board,3,0 "
#define GATE_BUFFER	" buffer-enable-gpios=&board,4,0 "

#define GATE_PADS	" pinctrl-names=init,default,sleep pinctrl-0=&board/init " \
			"pinctrl-1=&board/live pinctrl-2=&board/parked "
#define GATE_PADS_NO_INIT " pinctrl-names=default,sleep pinctrl-0=&board/live " \
			"pinctrl-1=&board/parked "

#define BOARD_FRAMES	64

/**
 * struct board - The parts, and the ways in which they fail
 * @lcd: the panel that they drive
 * @dev: owns them
 * @outputs: lines that have been made outputs
 * @before_probe: the next pad state is the driver core's choice
 * @fail_in: counts calls down; the one that takes it to 0 fails
 * @stuck: pins for which every write fails; REGS stands for the SPI bus
 * @failures: how many calls have failed
 * @frames: SPI frames since @frame_count was last cleared
 * @frame_count: how many there were
 */
struct board {
	struct fake_lcd lcd;
	struct device *dev;
	unsigned long outputs;
	bool before_probe;
	unsigned int fail_in;
	unsigned long stuck;
	unsigned int failures;
	u32 frames[BOARD_FRAMES];
	unsigned int frame_count;
};

/* Every call into a part passes through one of these. */
int board_call(struct board *board);
int board_write(struct board *board, enum lcd_pin pin);
int board_drive(struct board *board, enum lcd_pin pin, bool level);

int board_add_supply(struct board *board, struct device_node *np,
		     enum lcd_pin pin);
int board_add_lines(struct board *board);
int board_add_pads(struct board *board);
int board_add_backlight(struct board *board);
int board_add_spi(struct board *board, struct device_node *np);

#endif /* KUNIT_PANEL_BOARD_H */
