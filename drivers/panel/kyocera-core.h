/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of panel-kyocera-core ask of each other. */

#ifndef KYOCERA_CORE_H
#define KYOCERA_CORE_H

#include <linux/device.h>

#include "kyocera-controller.h"
#include "panel-kyocera.h"

/* A wrong setting: name the property, its value and what is allowed. */
#define kyo_refuse(kp, ...) dev_err_probe((kp)->dev, -EINVAL, __VA_ARGS__)

/* kyocera-board.c */
int kyo_board_get(struct kyo_panel *kp);
int kyo_rail_get(struct kyo_panel *kp, struct kyo_rail *rail, const char *id);

/* kyocera-timing.c */
int kyo_timing_init(struct kyo_panel *kp);
void kyo_timing_ranges(const struct kyo_panel *kp, struct display_timing *dt);
struct timing_entry kyo_timing_clock(const struct kyo_panel *kp);

/* kyocera-power.c */
int kyo_rail_set(struct kyo_rail *rail, bool on);
int kyo_power_idle(struct kyo_panel *kp);
const char *kyo_power_state(struct kyo_panel *kp);

/* kyocera-backlight.c */
int kyo_light_get(struct kyo_panel *kp);
int kyo_light_set(struct kyo_light *light, bool on);

#endif /* KYOCERA_CORE_H */
