/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the two files of panel-kyocera-kcg047qv. */

#ifndef KCG047QV_H
#define KCG047QV_H

#include "panel-kyocera.h"

/**
 * struct kcg047qv - What the STN adds to &struct kyo_panel
 * @passive_controller: the controller has shown that it is not a TFT one
 * @lock: keeps @uv in step with the rail
 * @uv: VCONT; 0 if a fixed rail does not know it
 * @min_uv: lowest VCONT that both datasheet and rail allow
 * @max_uv: highest; the same as @min_uv on a fixed rail
 */
struct kcg047qv {
	bool passive_controller;
	struct mutex lock; /* see above */
	u32 uv;
	u32 min_uv;
	u32 max_uv;
};

u32 kcg047qv_contrast_check(struct kyo_panel *kp);
int kcg047qv_contrast_init(struct kyo_panel *kp);
extern const struct attribute_group kcg047qv_contrast_group;

#endif /* KCG047QV_H */
