// SPDX-License-Identifier: GPL-2.0
/* What a display controller and the system ask of a panel. */

#include <linux/device.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_drv.h>

#include "../../../drivers/compat.h"
#include "../fixture.h"

static const struct drm_driver drm_driver = { .name = "fixture" };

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

/* Gives the controller a DRM device, which has no CRTC and is never registered. */
void fixture_add_drm(struct fixture *f, const struct drm_driver *driver)
{
	struct drm_device *drm = drm_dev_alloc(driver, f->controller);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(f->test, drm);
	mutex_init(&drm->mode_config.mutex);
	INIT_LIST_HEAD(&drm->mode_config.crtc_list);
	f->drm = drm;
}

/* Lets the panel fill in a new connector. The result lasts until the next. */
const struct fixture_modes *fixture_get_modes(struct fixture *f)
{
	struct drm_connector *connector = &f->connector;
	struct fixture_modes *found = &f->modes;
	struct drm_display_mode *mode, *next;
	int listed = 0;

	if (!f->drm)
		fixture_add_drm(f, &drm_driver);

	memset(found, 0, sizeof(*found));
	memset(connector, 0, sizeof(*connector));
	connector->dev = f->drm;
	connector->display_info.panel_orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	INIT_LIST_HEAD(&connector->probed_modes);

	mutex_lock(&f->drm->mode_config.mutex);
	found->count = drm_panel_get_modes(f->panel, connector);
	mutex_unlock(&f->drm->mode_config.mutex);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		drm_mode_copy(&found->mode, mode);
		drm_mode_destroy(f->drm, mode);
		listed++;
	}
	KUNIT_EXPECT_EQ(f->test, listed, found->count);

	found->raster = raster_of(&found->mode);
	found->info = connector->display_info;
	if (found->info.num_bus_formats == 1)
		found->bus_format = found->info.bus_formats[0];
	kfree(found->info.bus_formats);

	return found;
}

/* DRM goes on to the second call whatever the first has returned. */
void fixture_on(struct fixture *f)
{
	drm_panel_prepare(f->panel);
	drm_panel_enable(f->panel);
}

void fixture_off(struct fixture *f)
{
	drm_panel_disable(f->panel);
	drm_panel_unprepare(f->panel);
}

struct drm_panel *fixture_find_panel(struct fixture *f)
{
	return compat_panel_find(f->node);
}

static void controller_remove(void *data)
{
	struct fixture *f = data;

	KUNIT_EXPECT_FALSE_MSG(f->test, IS_ERR(fixture_find_panel(f)),
			       "the panel has gone before its controller");
}

static int controller_probe(struct platform_device *pdev)
{
	struct fixture *f = container_of(pdev->dev.driver, struct fixture,
					 controller_driver.driver);
	struct drm_panel *panel = fixture_find_panel(f);

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	drm_panel_prepare(panel);
	drm_panel_enable(panel);

	return devm_add_action(&pdev->dev, controller_remove, f);
}

/* Gives the controller a driver, which lights the panel whenever it binds. */
void fixture_bind_controller(struct fixture *f)
{
	struct device_driver *driver = &f->controller_driver.driver;

	/* No owner: on 6.1 the tests run before their module is in sysfs. */
	f->controller_driver.probe = controller_probe;
	driver->name = "fixture-controller";
	driver->bus = &platform_bus_type;
	KUNIT_ASSERT_EQ(f->test, driver_register(driver), 0);
}

static const struct dev_pm_ops *pm_ops(struct fixture *f)
{
	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(f->test, "needs CONFIG_PM_SLEEP");

	KUNIT_ASSERT_NOT_NULL(f->test, f->dev->driver->pm);

	return f->dev->driver->pm;
}

int fixture_suspend(struct fixture *f)
{
	return pm_ops(f)->suspend(f->dev);
}

int fixture_resume(struct fixture *f)
{
	return pm_ops(f)->resume(f->dev);
}
