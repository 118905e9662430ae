/* SPDX-License-Identifier: GPL-2.0 */
/* How the core ties a panel to its controller and its backlight. */

#ifndef KYOCERA_CONTROLLER_H
#define KYOCERA_CONTROLLER_H

#include <linux/device.h>

struct kyo_panel;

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

int kyo_controller_link(struct kyo_panel *kp);

#endif /* KYOCERA_CONTROLLER_H */
