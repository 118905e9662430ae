/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of panel-kyocera-core ask of each other. */

#ifndef KYOCERA_CORE_H
#define KYOCERA_CORE_H

#include <linux/device.h>

#include "panel-kyocera.h"

/* A wrong setting: name the property, its value and what is allowed. */
#define kyo_refuse(kp, ...) dev_err_probe((kp)->dev, -EINVAL, __VA_ARGS__)

/* The consumer is unbound before the supplier, and bound again after it. */
static inline bool kyo_link(struct device *consumer, struct device *supplier)
{
	struct device_link *link;

	link = device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
	/* A link that fw_devlink had already made keeps its own flags. */
	if (link)
		link->flags |= DL_FLAG_AUTOPROBE_CONSUMER;

	return link;
}

/* kyocera-board.c */
int kyo_board_get(struct kyo_panel *kp);
int kyo_rail_get(struct kyo_panel *kp, struct kyo_rail *rail, const char *id);

/* kyocera-controller.c */
int kyo_controller_link(struct kyo_panel *kp);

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
