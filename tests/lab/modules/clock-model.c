// SPDX-License-Identifier: GPL-2.0
/*
 * Plays a SoC's display PLL or divider: its parent's rate times M over N, each
 * from 1 to a limit in its node. It starts at the parent's rate, and rounds
 * down, as the kernel's drivers for those clocks do.
 */

#include <linux/clk-provider.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

struct clock_model {
	struct clk_hw hw;
	u32 max_m;
	u32 max_n;
	unsigned long hz;
};

#define to_model(clk) container_of(clk, struct clock_model, hw)

static unsigned long clock_model_recalc(struct clk_hw *hw, unsigned long parent_hz)
{
	return to_model(hw)->hz ?: parent_hz;
}

static int clock_model_determine(struct clk_hw *hw, struct clk_rate_request *req)
{
	const struct clock_model *model = to_model(hw);
	unsigned long parent_hz = req->best_parent_rate;
	u64 best = parent_hz / model->max_n;
	u32 n;

	for (n = 1; n <= model->max_n; n++) {
		u64 m = div_u64((u64)req->rate * n + n - 1, parent_hz);

		best = max(best, div_u64(parent_hz * min_t(u64, m, model->max_m), n));
	}
	req->rate = best;

	return 0;
}

static int clock_model_set(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	to_model(hw)->hz = hz;

	return 0;
}

static const struct clk_ops clock_model_ops = {
	.recalc_rate = clock_model_recalc,
	.determine_rate = clock_model_determine,
	.set_rate = clock_model_set,
};

static int clock_model_probe(struct platform_device *pdev)
{
	static const struct clk_parent_data parent = { .index = 0 };
	const struct clk_init_data init = {
		.name = "clcdclk",
		.ops = &clock_model_ops,
		.parent_data = &parent,
		.num_parents = 1,
	};
	struct device *dev = &pdev->dev;
	struct clock_model *model;
	int ret;

	model = devm_kzalloc(dev, sizeof(*model), GFP_KERNEL);
	if (!model)
		return -ENOMEM;

	if (of_property_read_u32(dev->of_node, "max-multiplier", &model->max_m) ||
	    of_property_read_u32(dev->of_node, "max-divider", &model->max_n))
		return -EINVAL;

	model->hw.init = &init;
	ret = devm_clk_hw_register(dev, &model->hw);
	if (ret)
		return ret;

	return devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &model->hw);
}

static const struct of_device_id clock_model_of_match[] = {
	{ .compatible = "test,clock-model" },
	{ }
};
MODULE_DEVICE_TABLE(of, clock_model_of_match);

static struct platform_driver clock_model_driver = {
	.probe = clock_model_probe,
	.driver = {
		.name = "clock-model",
		.of_match_table = clock_model_of_match,
	},
};
module_platform_driver(clock_model_driver);

MODULE_DESCRIPTION("Display clocks for SoCs that QEMU lacks");
MODULE_LICENSE("GPL");
