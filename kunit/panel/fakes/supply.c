// SPDX-License-Identifier: GPL-2.0
/*
 * A regulator, whose node says what kind it is:
 *
 *	no limits		a switch that does not know its voltage
 *	equal voltages		a fixed rail
 *	"preset" alone		a rail at that voltage, which may not be changed
 *	a range of voltages	an adjustable rail
 *	a range of currents	a current source
 *
 * The last two are stepless unless "step" gives the distance between levels.
 * They start at their highest, which the panel may not be able to take.
 */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

struct supply {
	struct regulator_desc desc;
	struct board *board;
	enum lcd_pin pin;
	u32 step;
	u32 *level;
	u32 vdd_uv;
};

static int supply_enable(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	return board_drive(supply->board, supply->pin, true);
}

static int supply_disable(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	return board_drive(supply->board, supply->pin, false);
}

static int supply_is_enabled(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	return board_call(supply->board) ?:
	       fake_lcd_high(&supply->board->lcd, supply->pin);
}

static int supply_get_level(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	return board_call(supply->board) ?: *supply->level;
}

/* The highest level in the range, as regulator-gpio does with a current */
static int supply_set_level(struct regulator_dev *rdev, int min, int max)
{
	struct supply *supply = rdev_get_drvdata(rdev);
	int level = rounddown(max, supply->step ?: 1);
	int ret = board_write(supply->board, supply->pin);

	if (ret || level < min)
		return ret ?: -EINVAL;

	*supply->level = level;
	fake_lcd_check_analogue(&supply->board->lcd);

	return 0;
}

static int supply_set_voltage(struct regulator_dev *rdev, int min, int max,
			      unsigned int *selector)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	*selector = supply->step ? max / supply->step : 0;

	return supply_set_level(rdev, min, max);
}

#define SWITCH_OPS				\
	.enable = supply_enable,		\
	.disable = supply_disable,		\
	.is_enabled = supply_is_enabled

static const struct regulator_ops switch_ops = { SWITCH_OPS };

static const struct regulator_ops stepless_ops = {
	SWITCH_OPS,
	.get_voltage = supply_get_level,
	.set_voltage = supply_set_voltage,
};

static const struct regulator_ops stepped_ops = {
	SWITCH_OPS,
	.get_voltage = supply_get_level,
	.set_voltage = supply_set_voltage,
	.list_voltage = regulator_list_voltage_linear,
};

static const struct regulator_ops current_ops = {
	SWITCH_OPS,
	.get_current_limit = supply_get_level,
	.set_current_limit = supply_set_level,
};

static u32 cell(const struct device_node *np, const char *name)
{
	u32 value = 0;

	of_property_read_u32(np, name, &value);

	return value;
}

static struct regulator_desc describe(struct supply *supply,
				      const struct device_node *np)
{
	u32 min_uv = cell(np, "regulator-min-microvolt");
	u32 max_uv = cell(np, "regulator-max-microvolt");
	u32 preset = cell(np, "preset");
	u32 max_ua = cell(np, "regulator-max-microamp");

	*supply->level = preset ?: max_uv ?: max_ua ?: *supply->level;

	if (max_ua)
		return (struct regulator_desc){
			.ops = &current_ops, .type = REGULATOR_CURRENT,
		};

	if (min_uv == max_uv && !preset)
		return (struct regulator_desc){
			.ops = &switch_ops, .fixed_uV = max_uv, .n_voltages = !!max_uv,
		};

	if (supply->step)
		return (struct regulator_desc){
			.ops = &stepped_ops, .uV_step = supply->step,
			.n_voltages = (preset ?: max_uv) / supply->step + 1,
		};

	return (struct regulator_desc){
		.ops = &stepless_ops, .continuous_voltage_range = true,
	};
}

int board_add_supply(struct board *board, struct device_node *np,
		     enum lcd_pin pin)
{
	struct supply *supply = devm_kzalloc(board->dev, sizeof(*supply), GFP_KERNEL);
	struct regulator_config config = {
		.dev = board->dev, .of_node = np, .driver_data = supply,
	};

	if (!supply)
		return -ENOMEM;

	supply->board = board;
	supply->pin = pin;
	supply->step = cell(np, "step");
	if (pin == PIN_VDD)
		supply->level = &supply->vdd_uv;
	else
		supply->level = pin == PIN_VCONT ? &board->lcd.vcont_uv :
						   &board->lcd.led_ua;
	supply->desc = describe(supply, np);
	supply->desc.name = np->name;

	config.init_data = of_get_regulator_init_data(board->dev, np, &supply->desc);
	if (!config.init_data)
		return -EINVAL;

	return PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, &supply->desc,
						       &config));
}
