// SPDX-License-Identifier: GPL-2.0
/* What a display controller and the system ask of a panel. */

#include <linux/device.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_drv.h>

#include "../../../drivers/compat.h"
#include "../fixture.h"

static const struct drm_driver drm_driver = { .name = "bench" };

static struct raster raster_of(const struct drm_display_mode *m)
{
	return (struct raster){
		m->clock * 1000,
		{ m->hdisplay, m->hsync_start - m->hdisplay,
		  m->hsync_end - m->hsync_start, m->htotal - m->hsync_end },
		{ m->vdisplay, m->vsync_start - m->vdisplay,
		  m->vsync_end - m->vsync_start, m->vtotal - m->vsync_end },
	};
}

/* Lets the panel fill in a new connector. The result lasts until the next. */
const struct bench_modes *bench_get_modes(struct bench *b)
{
	struct drm_connector *connector = &b->connector;
	struct bench_modes *found = &b->modes;
	struct drm_display_mode *mode, *next;
	int listed = 0;

	if (!b->drm) {
		struct drm_device *drm = drm_dev_alloc(&drm_driver, b->controller);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, drm);
		mutex_init(&drm->mode_config.mutex);
		b->drm = drm;
	}

	memset(found, 0, sizeof(*found));
	memset(connector, 0, sizeof(*connector));
	connector->dev = b->drm;
	INIT_LIST_HEAD(&connector->probed_modes);

	mutex_lock(&b->drm->mode_config.mutex);
	found->count = drm_panel_get_modes(b->panel, connector);
	mutex_unlock(&b->drm->mode_config.mutex);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		drm_mode_copy(&found->mode, mode);
		drm_mode_destroy(b->drm, mode);
		listed++;
	}
	KUNIT_EXPECT_EQ(b->test, listed, found->count);

	found->raster = raster_of(&found->mode);
	found->info = connector->display_info;
	if (found->info.num_bus_formats == 1)
		found->bus_format = found->info.bus_formats[0];
	kfree(found->info.bus_formats);

	return found;
}

/* DRM goes on to the second call whatever the first has returned. */
void bench_on(struct bench *b)
{
	drm_panel_prepare(b->panel);
	drm_panel_enable(b->panel);
}

void bench_off(struct bench *b)
{
	drm_panel_disable(b->panel);
	drm_panel_unprepare(b->panel);
}

struct drm_panel *bench_find_panel(struct bench *b)
{
	return compat_panel_find(b->node);
}

static void controller_remove(void *data)
{
	struct bench *b = data;

	KUNIT_EXPECT_FALSE_MSG(b->test, IS_ERR(bench_find_panel(b)),
			       "the panel has gone before its controller");
}

static int controller_probe(struct platform_device *pdev)
{
	struct bench *b = container_of(pdev->dev.driver, struct bench,
				       controller_driver.driver);
	struct drm_panel *panel = bench_find_panel(b);

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	drm_panel_prepare(panel);
	drm_panel_enable(panel);

	return devm_add_action(&pdev->dev, controller_remove, b);
}

/* Gives the controller a driver, which lights the panel whenever it binds. */
void bench_bind_controller(struct bench *b)
{
	struct device_driver *driver = &b->controller_driver.driver;

	/* No owner: on 6.1 the tests run before their module is in sysfs. */
	b->controller_driver.probe = controller_probe;
	driver->name = "bench-controller";
	driver->bus = &platform_bus_type;
	KUNIT_ASSERT_EQ(b->test, driver_register(driver), 0);
}

static const struct dev_pm_ops *pm_ops(struct bench *b)
{
	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(b->test, "needs CONFIG_PM_SLEEP");

	KUNIT_ASSERT_NOT_NULL(b->test, b->dev->driver->pm);

	return b->dev->driver->pm;
}

int bench_suspend(struct bench *b)
{
	return pm_ops(b)->suspend(b->dev);
}

int bench_resume(struct bench *b)
{
	return pm_ops(b)->resume(b->dev);
}
