// SPDX-License-Identifier: GPL-2.0
/* Which supply is VDD, whether the panel can take it, and whether it goes off. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "kyocera-core.h"

/* How far a chain of regulators without a switch is followed */
#define CHAIN_MAX	8

static bool kyo_is_supply(const char *name)
{
	const char *last = strrchr(name, '-');

	return last && !strcmp(last, "-supply");
}

/* Puts @np, and gets the regulator that feeds it. */
static struct device_node *kyo_next_supply(struct device_node *np)
{
	struct device_node *next = of_parse_phandle(np, "vin-supply", 0);

	of_node_put(np);

	return next;
}

/* The nearest regulator from @name upwards that can be switched off, or NULL */
static struct device_node *kyo_find_switch(struct kyo_panel *kp, const char *name)
{
	struct device_node *np = of_parse_phandle(kp->dev->of_node, name, 0);
	int i;

	for (i = 0; np && i < CHAIN_MAX; i++) {
		if (of_property_present(np, "regulator-always-on"))
			break;

		if (!of_device_is_compatible(np, "regulator-fixed") ||
		    of_property_present(np, "gpio") || of_property_present(np, "gpios"))
			return np;

		np = kyo_next_supply(np);
	}
	of_node_put(np);

	return NULL;
}

static bool kyo_has_other_users(const struct device_node *regulator)
{
	struct device_node *np = NULL;
	struct property *property;
	int users = 0;

	while ((np = of_find_all_nodes(np)))
		for_each_property_of_node(np, property)
			if (property->length == sizeof(__be32) &&
			    be32_to_cpup(property->value) == regulator->phandle &&
			    kyo_is_supply(property->name) && of_device_is_available(np))
				users++;

	return users > 1;
}

/* Any regulator from VDD up to its switch */
static bool kyo_is_shared(struct kyo_panel *kp, const struct device_node *top)
{
	struct device_node *np = of_parse_phandle(kp->dev->of_node, kp->vdd_name, 0);
	bool shared = kyo_has_other_users(np);

	while (!shared && np != top) {
		np = kyo_next_supply(np);
		shared = kyo_has_other_users(np);
	}
	of_node_put(np);

	return shared;
}

/* Reports a voltage outside the datasheet with @error. */
static bool kyo_vdd_fits(struct kyo_panel *kp, const char *name, int error)
{
	static const struct kyo_range usual[] = {
		{ 3000000, 3600000 }, { 4750000, 5250000 },
	};
	const struct kyo_range *ranges = kp->desc->vdd_uv;
	int uv = regulator_get_voltage(kp->vdd.regulator);
	int i, count = ranges[1].max ? 2 : 1;
	char second[32] = "";

	/* A plain load switch does not know its voltage. */
	if (uv <= 0)
		return true;

	if (!ranges[0].max) {
		ranges = usual;
		count = kp->desc->features & KYO_STN ? 2 : 1;
	}

	for (i = 0; i < count; i++)
		if (uv >= ranges[i].min && uv <= ranges[i].max)
			return true;

	if (count > 1)
		snprintf(second, sizeof(second), " or %u to %u", ranges[1].min,
			 ranges[1].max);
	kyo_panel_report(kp, error, "%s is %d uV; allowed%s: %u to %u%s", name, uv,
			 error ? "" : " for VDD", ranges[0].min, ranges[0].max, second);

	return false;
}

/* A regulator is often a child of a chip, on a bus. */
static bool kyo_is_enabled(struct kyo_panel *kp, const char *name)
{
	struct device_node *np = of_parse_phandle(kp->dev->of_node, name, 0);

	if (!np)
		return false;

	while (of_device_is_available(np))
		np = of_get_next_parent(np);
	of_node_put(np);

	return !np;
}

/*
 * Tries a supply that was named for another driver. With the wrong voltage, or
 * without a driver, it is left alone. That is safe if it is not VDD, or is on
 * whatever we do.
 */
static bool kyo_vdd_try(struct kyo_panel *kp, const char *name, bool named_vdd)
{
	struct device_node *np;
	int error;

	if (!kyo_is_enabled(kp, name))
		return false;

	np = kyo_find_switch(kp, name);
	error = named_vdd && np ? -EINVAL : 0;
	of_node_put(np);

	kyo_rail_get(kp, &kp->vdd, name, error ? KYO_REQUIRED : KYO_OPTIONAL);
	if (!kp->vdd.regulator && !error && kp->error != -EPROBE_DEFER)
		return false;

	if (kp->vdd.regulator && !kyo_vdd_fits(kp, name, error) && !error) {
		kyo_rail_put(kp, &kp->vdd);
		return false;
	}

	kp->vdd_name = name;
	kyo_panel_warn(kp, "%s is taken as VDD; rename it to power-supply", name);

	return true;
}

void kyo_vdd_get(struct kyo_panel *kp)
{
	static const char * const names[] = {
		"vdd-supply", "vcc-supply", "dvdd-supply",
	};
	struct device_node *np = kp->dev->of_node;
	struct property *property;
	unsigned int i;

	if (of_property_present(np, "power-supply")) {
		kp->vdd_name = "power-supply";
		kyo_rail_get(kp, &kp->vdd, kp->vdd_name, KYO_REQUIRED);
		if (kp->vdd.regulator)
			kyo_vdd_fits(kp, kp->vdd_name, -EINVAL);
		return;
	}

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (kyo_vdd_try(kp, names[i], true))
			return;

	for_each_property_of_node(np, property) {
		const char *name = property->name;

		if (kyo_is_supply(name) && strcmp(name, "backlight-supply") &&
		    strcmp(name, "vcont-supply") &&
		    match_string(names, ARRAY_SIZE(names), name) < 0 &&
		    kyo_vdd_try(kp, name, false))
			return;
	}
}

/* A panel that nothing puts to sleep must not keep VDD without its signals. */
void kyo_vdd_check_blanking(struct kyo_panel *kp)
{
	struct device_node *np = NULL;
	const char *why = NULL;

	if (kp->vdd_name)
		np = kyo_find_switch(kp, kp->vdd_name);

	/* The board's display enable may well be the switch. */
	kp->vdd_always_on = !np && !kp->enable;

	if (!kp->disp && !kp->reset && (kp->desc->features & KYO_TFT)) {
		if (!np && (kp->vdd_name || !kp->enable))
			why = "always on";
		else if (kyo_power_keeps_vdd(kp))
			why = "kept on as the signals are not isolated";
		else if (np && kyo_is_shared(kp, np))
			why = "shared";
	}
	of_node_put(np);

	if (why)
		kyo_panel_warn(kp,
			       "VDD is %s, so blanking can leave the panel powered without signals; dim the backlight and do not blank",
			       why);
}
