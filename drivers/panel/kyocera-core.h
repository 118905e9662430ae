/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of panel-kyocera-core ask of each other. */

#ifndef KYOCERA_CORE_H
#define KYOCERA_CORE_H

#include <linux/device.h>

#include "panel-kyocera.h"

/* For a fault that shows only after the node has been read */
#define kyo_refuse(kp, ...) dev_err_probe((kp)->dev, -EINVAL, __VA_ARGS__)

/* kyocera-board.c */
int kyo_board_get(struct kyo_panel *kp);

/* kyocera-controller.c */
bool kyo_link(struct device *consumer, struct device *supplier);
int kyo_controller_link(struct kyo_panel *kp);

/* kyocera-connector.c */
struct drm_device *kyo_drm_get(struct kyo_panel *kp);

/* kyocera-report.c */
int kyo_report_flush(struct kyo_panel *kp);
ssize_t kyo_report_show(struct kyo_panel *kp, char *buf);

/* kyocera-unused.c */
void kyo_name_unused(struct kyo_panel *kp, struct device_node *np,
		     const char * const *used);

/* kyocera-port.c */
void kyo_port_read(struct kyo_panel *kp);
struct device_node *kyo_port_controller(struct kyo_panel *kp);

/* kyocera-rail.c */
enum kyo_need { KYO_OPTIONAL, KYO_REQUIRED };

void kyo_rail_get(struct kyo_panel *kp, struct kyo_rail *rail, const char *name,
		  enum kyo_need need);
void kyo_rail_put(struct kyo_panel *kp, struct kyo_rail *rail);
int kyo_rail_set(struct kyo_rail *rail, bool on);

/* kyocera-vdd.c */
void kyo_vdd_get(struct kyo_panel *kp);
void kyo_vdd_check_blanking(struct kyo_panel *kp);

/* kyocera-timing.c */
void kyo_timing_read(struct kyo_panel *kp);
int kyo_timing_init(struct kyo_panel *kp);
void kyo_timing_ranges(const struct kyo_panel *kp, struct display_timing *dt);
struct timing_entry kyo_timing_clock(const struct kyo_panel *kp);

/* kyocera-power.c */
bool kyo_power_keeps_vdd(struct kyo_panel *kp);
int kyo_power_idle(struct kyo_panel *kp);
const char *kyo_power_state(struct kyo_panel *kp);

/* kyocera-backlight.c */
void kyo_light_claim(struct kyo_panel *kp);
int kyo_light_get(struct kyo_panel *kp);
int kyo_light_set(struct kyo_light *light, bool on);

#endif /* KYOCERA_CORE_H */
