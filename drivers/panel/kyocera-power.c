// SPDX-License-Identifier: GPL-2.0
/*
 * The power sequence: one list of steps, walked up for on and down for off.
 *
 * DRM starts the pixel signals before prepare() and may stop them after
 * unprepare(), so only the gate keeps them off an unpowered panel. The steps
 * that need the signals are left to enable() and disable(), which have them on
 * every kernel.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>

#include "kyocera-core.h"

enum kyo_step {
	STEP_VDD,
	STEP_ENABLE,
	STEP_SCAN,
	STEP_BUS,
	STEP_PADS,
	STEP_BUFFER,
	STEP_REGISTERS,
	STEP_VCONT,
	STEP_DISP,
	STEP_LIGHT,
	STEPS
};

/* A level is the number of steps that have been taken. */
#define LEVEL_OFF	0
#define LEVEL_VDD	(STEP_VDD + 1)
#define LEVEL_PREPARED	(STEP_BUFFER + 1)
#define LEVEL_ON	STEPS

/* The board's display enable may be what switches the panel's power. */
#define STEPS_POWER	(BIT(STEP_VDD) | BIT(STEP_ENABLE))

/* Nobody calls again after a failed "off", so it gets more than one chance. */
#define OFF_ATTEMPTS	3

/* Not msleep(), which would add up to 20 ms at HZ=100. */
static void kyo_wait_us(struct kyo_panel *kp, s64 us)
{
	if (us > 0 && !kp->hurry)
		usleep_range(us, us + 100);
}

/* 5 % longer, as a controller may round the clock down. */
static void kyo_wait_frames(struct kyo_panel *kp, unsigned int frames)
{
	kyo_wait_us(kp, frames * kp->frame_us * 21 / 20);
}

/* Unlike gpiod_set_value(), this reports a failure on every kernel. */
static int kyo_line_set(struct gpio_desc *line, bool value)
{
	return line ? gpiod_direction_output(line, value) : 0;
}

static void kyo_wait_rested(struct kyo_panel *kp)
{
	kyo_wait_us(kp, ktime_us_delta(kp->vdd_rested, ktime_get_boottime()));
}

static void kyo_wait_stable(struct kyo_panel *kp)
{
	kyo_wait_us(kp, ktime_us_delta(kp->vdd_stable, ktime_get()));
}

static void kyo_start_settling(struct kyo_panel *kp)
{
	kp->vdd_stable = ktime_add_us(ktime_get(), kp->desc->wait.vdd_us + 1);
}

static void kyo_start_resting(struct kyo_panel *kp)
{
	kp->vdd_rested = ktime_add_us(ktime_get_boottime(), kp->desc->wait.off_us + 1);
}

static int kyo_step_vdd(struct kyo_panel *kp, bool on)
{
	bool falling = !on && kp->vdd.on;
	int ret;

	if (on)
		kyo_wait_rested(kp);
	if (falling)
		kyo_wait_us(kp, kp->desc->wait.vcont_us);

	ret = kyo_rail_set(&kp->vdd, on);
	if (ret)
		return ret;

	kyo_start_settling(kp);
	if (falling && !kp->vdd_always_on)
		kyo_start_resting(kp);

	return 0;
}

static int kyo_step_enable(struct kyo_panel *kp, bool on)
{
	int ret;

	if (!kp->enable)
		return 0;

	if (on) {
		kyo_wait_rested(kp);
		kyo_wait_stable(kp);
	}

	ret = kyo_line_set(kp->enable, on);
	if (ret)
		return ret;

	kyo_start_settling(kp);
	if (kp->enable_on && !on)
		kyo_start_resting(kp);
	kp->enable_on = on;

	return 0;
}

static int kyo_step_scan(struct kyo_panel *kp, bool on)
{
	int rl_ret, ret;

	if (on)
		kyo_wait_stable(kp);

	/* One line that is stuck must not keep the other high. */
	rl_ret = kyo_line_set(kp->rl, on && kp->flipped);
	ret = kyo_line_set(kp->ud, on && !kp->flipped);
	if (ret)
		return ret;

	return rl_ret;
}

static int kyo_step_bus(struct kyo_panel *kp, bool on)
{
	if (!kp->desc->set_bus)
		return 0;

	return kp->desc->set_bus(kp, on);
}

static int kyo_step_pads(struct kyo_panel *kp, bool on)
{
	if (!kp->pads)
		return 0;

	return pinctrl_select_state(kp->pads,
				    on ? kp->pads_live : kp->pads_parked);
}

static int kyo_step_buffer(struct kyo_panel *kp, bool on)
{
	return kyo_line_set(kp->buffer, on);
}

static int kyo_step_registers(struct kyo_panel *kp, bool on)
{
	if (!kp->desc->configure)
		return 0;

	return on ? kp->desc->configure(kp) : kyo_line_set(kp->reset, 1);
}

static int kyo_step_vcont(struct kyo_panel *kp, bool on)
{
	int ret;

	if (!kp->vcont.regulator || kp->vcont.on == on)
		return 0;

	kyo_wait_us(kp, kp->desc->wait.vcont_us);
	ret = kyo_rail_set(&kp->vcont, on);
	if (!ret)
		kyo_wait_us(kp, kp->desc->wait.vcont_us);

	return ret;
}

static int kyo_step_disp(struct kyo_panel *kp, bool on)
{
	int ret = kyo_line_set(kp->disp, on);

	if (!ret && !on && kp->disp)
		kyo_wait_frames(kp, kp->desc->wait.blank_frames);

	return ret;
}

static int kyo_step_light(struct kyo_panel *kp, bool on)
{
	if (on)
		kyo_wait_frames(kp, kp->desc->wait.light_frames);

	return kyo_light_set(&kp->light, on);
}

/*
 * Any step can be undone twice, or after it has failed half-way. If one will
 * not come undone, the rest still are, except those that it "holds": a stuck
 * input must keep its VDD, and a stuck VCONT its signals too.
 */
static const struct {
	int (*set)(struct kyo_panel *kp, bool on);
	const char *name;
	unsigned long holds;
} kyo_steps[STEPS] = {
	[STEP_VDD] = { kyo_step_vdd, "VDD" },
	[STEP_ENABLE] = { kyo_step_enable, "the display enable", BIT(STEP_VDD) },
	[STEP_SCAN] = { kyo_step_scan, "R/L and U/D", STEPS_POWER },
	[STEP_BUS] = { kyo_step_bus, "the control bus", STEPS_POWER },
	[STEP_PADS] = { kyo_step_pads, "the pads", STEPS_POWER },
	[STEP_BUFFER] = { kyo_step_buffer, "the buffer", STEPS_POWER },
	[STEP_REGISTERS] = { kyo_step_registers, "the panel's logic", STEPS_POWER },
	[STEP_VCONT] = { kyo_step_vcont, "VCONT", GENMASK(STEP_BUFFER, STEP_VDD) },
	[STEP_DISP] = { kyo_step_disp, "DISP", STEPS_POWER },
	[STEP_LIGHT] = { kyo_step_light, "the backlight" },
};

static int kyo_power_down(struct kyo_panel *kp, int level)
{
	unsigned long held = 0;
	int step, error = 0;

	for (step = STEPS - 1; step >= level; step--) {
		int attempts = OFF_ATTEMPTS, ret;

		if (!(kp->steps & ~held & BIT(step)))
			continue;

		do {
			ret = kyo_steps[step].set(kp, false);
		} while (ret && --attempts);

		if (ret) {
			dev_err(kp->dev, "cannot switch %s off: %pe\n",
				kyo_steps[step].name, ERR_PTR(ret));
			held |= kyo_steps[step].holds;
			error = ret;
		} else {
			kp->steps &= ~BIT(step);
		}
	}

	return error;
}

/* With no gate, only VDD itself can protect inputs that need it. */
bool kyo_power_keeps_vdd(struct kyo_panel *kp)
{
	return !kp->pads && !kp->buffer &&
	       (kp->desc->features & KYO_INPUTS_NEED_VDD);
}

static int kyo_idle_level(struct kyo_panel *kp)
{
	return kyo_power_keeps_vdd(kp) ? LEVEL_VDD : LEVEL_OFF;
}

/* The highest level that is complete. A step above it is stuck, not taken. */
static int kyo_level(unsigned long steps)
{
	int level = ffz(steps);

	if (level == LEVEL_ON)
		return level;

	return level >= LEVEL_PREPARED ? LEVEL_PREPARED : min(level, LEVEL_VDD);
}

static int kyo_power_up(struct kyo_panel *kp, int level)
{
	int step = kyo_level(kp->steps), ret;

	ret = kyo_power_down(kp, step);
	if (ret)
		return ret;

	for (; step < level; step++) {
		kp->steps |= BIT(step);
		ret = kyo_steps[step].set(kp, true);
		if (ret) {
			dev_err(kp->dev, "cannot switch %s on: %pe\n",
				kyo_steps[step].name, ERR_PTR(ret));
			kyo_power_down(kp, min(step, kyo_idle_level(kp)));
			return ret;
		}
	}

	return 0;
}

int kyo_panel_prepare(struct drm_panel *panel)
{
	struct kyo_panel *kp = to_kyo_panel(panel);
	int ret = 0;

	mutex_lock(&kp->lock);
	if (!kp->prepared) {
		ret = kyo_power_down(kp, LEVEL_PREPARED);
		if (!ret)
			ret = kyo_power_up(kp, LEVEL_PREPARED);
		kp->prepared = !ret;
	}
	mutex_unlock(&kp->lock);

	return ret;
}
EXPORT_SYMBOL_GPL(kyo_panel_prepare);

int kyo_panel_enable(struct drm_panel *panel)
{
	struct kyo_panel *kp = to_kyo_panel(panel);
	int ret = -EIO;

	/* DRM calls this even when prepare() has failed. */
	mutex_lock(&kp->lock);
	if (kp->prepared)
		ret = kyo_power_up(kp, LEVEL_ON);
	mutex_unlock(&kp->lock);

	return ret;
}
EXPORT_SYMBOL_GPL(kyo_panel_enable);

/*
 * This and unprepare() never fail: DRM would take the panel to be still on,
 * and skip the next call that switches it on.
 */
int kyo_panel_disable(struct drm_panel *panel)
{
	struct kyo_panel *kp = to_kyo_panel(panel);

	mutex_lock(&kp->lock);
	kyo_power_down(kp, LEVEL_PREPARED);
	mutex_unlock(&kp->lock);

	return 0;
}
EXPORT_SYMBOL_GPL(kyo_panel_disable);

int kyo_panel_unprepare(struct drm_panel *panel)
{
	struct kyo_panel *kp = to_kyo_panel(panel);

	mutex_lock(&kp->lock);
	kyo_power_down(kp, kyo_idle_level(kp));
	kp->prepared = false;
	mutex_unlock(&kp->lock);

	return 0;
}
EXPORT_SYMBOL_GPL(kyo_panel_unprepare);

int kyo_power_idle(struct kyo_panel *kp)
{
	int ret = kyo_power_up(kp, kyo_idle_level(kp));

	kp->probed = !ret;

	return ret;
}

const char *kyo_power_state(struct kyo_panel *kp)
{
	const char *state = "off";

	mutex_lock(&kp->lock);
	if (kp->prepared && kp->steps == BIT(STEPS) - 1)
		state = "on";
	else if (kp->prepared && (kp->steps & BIT(STEP_BUFFER)))
		state = "prepared";
	mutex_unlock(&kp->lock);

	return state;
}

static void kyo_power_release(void *data)
{
	struct kyo_panel *kp = data;

	kyo_power_down(kp, LEVEL_OFF);

	/* The next probe will not know when VDD went off. */
	if (kp->probed)
		kyo_wait_rested(kp);
}

/*
 * The regulator core lets us switch off only what we have switched on. A rail
 * is taken only when its turn has come, so that a failure leaves it as it was.
 */
static int kyo_rail_adopt(struct kyo_panel *kp, struct kyo_rail *rail)
{
	int ret = rail->regulator ? regulator_is_enabled(rail->regulator) : 0;

	if (ret > 0)
		ret = kyo_rail_set(rail, true);
	if (ret)
		dev_err_probe(kp->dev, ret, "cannot take over the supplies\n");

	return ret;
}

/* What cannot be read counts as on, here and below. */
static bool kyo_line_left_on(struct gpio_desc *line)
{
	return line && gpiod_get_direction(line) <= 0 && gpiod_get_value_cansleep(line);
}

static bool kyo_left_lit(struct kyo_panel *kp)
{
	if (kp->vdd.regulator && !regulator_is_enabled(kp->vdd.regulator))
		return false;

	return (kp->vcont.regulator && regulator_is_enabled(kp->vcont.regulator)) ||
	       kyo_line_left_on(kp->disp);
}

/* Everything but VDD itself */
static int kyo_take_over_inputs(struct kyo_panel *kp)
{
	int ret;

	ret = kyo_rail_adopt(kp, &kp->light.supply);
	if (ret)
		return ret;

	ret = kyo_power_down(kp, STEP_LIGHT);
	if (ret)
		return ret;

	ret = kyo_rail_adopt(kp, &kp->vcont);
	if (ret)
		return ret;

	ret = kyo_power_down(kp, STEP_VCONT);
	if (ret)
		return ret;

	if (kp->desc->check_vcont_off) {
		ret = kp->desc->check_vcont_off(kp);
		if (ret)
			return ret;
	}

	return kyo_power_down(kp, LEVEL_VDD);
}

/**
 * kyo_panel_take_over() - Switch a panel off from wherever it was left
 * @kp: the panel
 *
 * Sleeps only if the boot loader left the panel lit. A step that fails leaves
 * those below it as they were found. After success, unbinding the device
 * switches the panel off.
 *
 * Return: 0, or a negative error code.
 */
int kyo_panel_take_over(struct kyo_panel *kp)
{
	bool lit = kyo_left_lit(kp);
	int ret;

	/* Once the driver core has parked the pads, VCONT cannot go too soon. */
	kp->hurry = !lit || kp->pads_start_parked;
	kp->enable_on = kyo_line_left_on(kp->enable);
	kp->steps = BIT(STEPS) - 1;
	ret = kyo_take_over_inputs(kp);
	if (ret)
		return ret;

	ret = kyo_rail_adopt(kp, &kp->vdd);
	if (ret)
		return ret;

	kp->hurry = !lit;
	ret = kyo_power_down(kp, kp->vdd.on ? kyo_idle_level(kp) : LEVEL_OFF);
	kp->hurry = false;
	if (ret)
		return ret;

	return devm_add_action_or_reset(kp->dev, kyo_power_release, kp);
}
EXPORT_SYMBOL_GPL(kyo_panel_take_over);

/* Most controllers have switched the panel off by now, but not all do. */
static int kyo_panel_suspend(struct device *dev)
{
	struct kyo_panel *kp = dev_get_drvdata(dev);

	mutex_lock(&kp->lock);
	kp->resume_steps = kp->prepared ? kp->steps : 0;
	kyo_power_down(kp, kyo_idle_level(kp));
	mutex_unlock(&kp->lock);

	return 0;
}

static int kyo_panel_resume(struct device *dev)
{
	struct kyo_panel *kp = dev_get_drvdata(dev);
	int ret = 0;

	mutex_lock(&kp->lock);
	if (kp->prepared)
		ret = kyo_power_up(kp, kyo_level(kp->resume_steps));
	mutex_unlock(&kp->lock);

	return ret;
}

const struct dev_pm_ops kyo_panel_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(kyo_panel_suspend, kyo_panel_resume)
};
EXPORT_SYMBOL_GPL(kyo_panel_pm_ops);
