// SPDX-License-Identifier: GPL-2.0
/*
 * Claims and switches a regulator.
 *
 * Only the consumer that enabled a regulator can disable it. So a handle that
 * is still enabled at unbind, because it or a rail that needs it would not go
 * off, is not put. It waits for the next probe, which tries again.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "kyocera-core.h"

/**
 * struct kyo_claim - A regulator handle that can outlive a binding
 * @list: in kyo_left_on, between two bindings
 * @regulator: the handle
 * @consumer: the device that the handle refers to
 */
struct kyo_claim {
	struct list_head list;
	struct regulator *regulator;
	struct device *consumer;
};

static LIST_HEAD(kyo_left_on);
static DEFINE_MUTEX(kyo_left_on_lock);

static void kyo_rail_release(void *data)
{
	struct kyo_rail *rail = data;
	struct kyo_claim *claim = rail->claim;

	rail->regulator = NULL;

	if (rail->on) {
		__module_get(THIS_MODULE);
		mutex_lock(&kyo_left_on_lock);
		list_add(&claim->list, &kyo_left_on);
		mutex_unlock(&kyo_left_on_lock);
		rail->on = false;
		return;
	}

	regulator_put(claim->regulator);
	put_device(claim->consumer);
	kfree(claim);
}

/* A handle whose regulator has been unregistered since matches none, and stays. */
static struct kyo_claim *kyo_claim_left_on(struct regulator *regulator)
{
	struct kyo_claim *claim, *found = NULL;

	mutex_lock(&kyo_left_on_lock);
	list_for_each_entry(claim, &kyo_left_on, list) {
		if (regulator_is_equal(claim->regulator, regulator)) {
			list_del(&claim->list);
			module_put(THIS_MODULE);
			found = claim;
			break;
		}
	}
	mutex_unlock(&kyo_left_on_lock);

	return found;
}

static int kyo_rail_claim(struct device *dev, struct kyo_rail *rail, const char *name)
{
	struct regulator *regulator;
	struct kyo_claim *claim;
	char id[64];

	strscpy(id, name, min(sizeof(id), strlen(name) - strlen("-supply") + 1));
	regulator = regulator_get_optional(dev, id);
	if (IS_ERR(regulator))
		return PTR_ERR(regulator);

	claim = kyo_claim_left_on(regulator);
	if (claim) {
		regulator_put(regulator);
		rail->on = true;
	} else {
		claim = kmalloc(sizeof(*claim), GFP_KERNEL);
		if (!claim) {
			regulator_put(regulator);
			return -ENOMEM;
		}

		claim->regulator = regulator;
		claim->consumer = get_device(dev);
	}

	rail->claim = claim;
	rail->regulator = claim->regulator;

	return devm_add_action_or_reset(dev, kyo_rail_release, rail);
}

/*
 * @name is the whole property's. The rail stays empty if that is absent. If the
 * panel can do without it, it is waited for only until the deferred probe timeout.
 */
void kyo_rail_get(struct kyo_panel *kp, struct kyo_rail *rail, const char *name,
		  enum kyo_need need)
{
	struct device_node *np;
	int ret;

	if (!of_property_present(kp->dev->of_node, name))
		return;

	np = of_parse_phandle(kp->dev->of_node, name, 0);
	if (!np) {
		kyo_panel_refuse(kp, "%s points nowhere; it must name a regulator", name);
		return;
	}

	ret = kyo_rail_claim(kp->dev, rail, name);
	if (ret == -EPROBE_DEFER && need == KYO_OPTIONAL &&
	    driver_deferred_probe_check_state(kp->dev) != -EPROBE_DEFER)
		ret = 0;
	if (ret)
		kyo_panel_report(kp, ret, "%s: cannot get %pOF", name, np);

	of_node_put(np);
}

void kyo_rail_put(struct kyo_panel *kp, struct kyo_rail *rail)
{
	devm_release_action(kp->dev, kyo_rail_release, rail);
}

int kyo_rail_set(struct kyo_rail *rail, bool on)
{
	int ret;

	if (!rail->regulator || rail->on == on)
		return 0;

	ret = on ? regulator_enable(rail->regulator) :
		   regulator_disable(rail->regulator);
	if (!ret)
		rail->on = on;

	return ret;
}
