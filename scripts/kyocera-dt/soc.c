// SPDX-License-Identifier: GPL-2.0
/*
 * What a device tree does not say about its SoC: which pads carry pixel data,
 * which mode makes a pad a GPIO, and how the manual numbers the GPIO banks.
 *
 * The figures are from the kernel's pinfunc headers and TI's data sheets.
 */

#include "pins.h"

#define MAX_BANKS	16
#define TI_GPIO_MODE	7
#define IMX_GPIO_MODE	5

/* Pads in a row that, in one mode, carry the lines from first to last, or every nth. */
static const struct data_pads {
	const char *mux;
	unsigned int id;
	unsigned int mode;
	int first;
	int last;
	int every;
} data_pads[] = {
	{ "ti", 0x0a0, 0, 0, 15 },
	{ "ti", 0x020, 1, 23, 16 },
	{ "ti,am437-padconf", 0x1b0, 2, 23, 16 },

	{ "fsl,imx23-pinctrl", 0x100, 0, 0, 17 },
	{ "fsl,imx23-pinctrl", 0x000, 1, 8, 15 },
	{ "fsl,imx23-pinctrl", 0x010, 1, 16, 17 },
	{ "fsl,imx23-pinctrl", 0x008, 1, 18, 23 },
	{ "fsl,imx28-pinctrl", 0x100, 0, 0, 23 },

	{ "fsl,imx51-iomuxc", 0x2cc, 0, 0, 23 },
	{ "fsl,imx51-iomuxc", 0x354, 0, 0, 15 },
	{ "fsl,imx51-iomuxc", 0x324, 5, 16, 17 },

	{ "fsl,imx53-iomuxc", 0x060, 0, 0, 23 },
	{ "fsl,imx53-iomuxc", 0x194, 3, 11, 0 },
	{ "fsl,imx53-iomuxc", 0x15c, 2, 19, 12 },
	{ "fsl,imx53-iomuxc", 0x154, 5, 21, 20 },
	{ "fsl,imx53-iomuxc", 0x144, 7, 22, 23 },

	{ "fsl,imx6q-iomuxc", 0x170, 0, 0, 23 },
	{ "fsl,imx6q-iomuxc", 0x170, 1, 0, 23 },
	{ "fsl,imx6q-iomuxc", 0x10c, 1, 11, 0 },
	{ "fsl,imx6q-iomuxc", 0x0cc, 1, 21, 12 },
	{ "fsl,imx6q-iomuxc", 0x0bc, 7, 22, 23 },

	/* These two SoCs have their pads in alphabetical order. */
	{ "fsl,imx6dl-iomuxc", 0x0b0, 0, 0, 1 },
	{ "fsl,imx6dl-iomuxc", 0x0b8, 0, 10, 19 },
	{ "fsl,imx6dl-iomuxc", 0x0e0, 0, 2, 2 },
	{ "fsl,imx6dl-iomuxc", 0x0e4, 0, 20, 23 },
	{ "fsl,imx6dl-iomuxc", 0x0f4, 0, 3, 9 },
	{ "fsl,imx6dl-iomuxc", 0x0b0, 1, 0, 1 },
	{ "fsl,imx6dl-iomuxc", 0x0b8, 1, 10, 19 },
	{ "fsl,imx6dl-iomuxc", 0x0e0, 1, 2, 2 },
	{ "fsl,imx6dl-iomuxc", 0x0e4, 1, 20, 23 },
	{ "fsl,imx6dl-iomuxc", 0x0f4, 1, 3, 9 },
	{ "fsl,imx6dl-iomuxc", 0x1a4, 1, 7, 0 },
	{ "fsl,imx6dl-iomuxc", 0x184, 1, 9, 8 },
	{ "fsl,imx6dl-iomuxc", 0x1c4, 1, 11, 10 },
	{ "fsl,imx6dl-iomuxc", 0x114, 1, 12, 19 },
	{ "fsl,imx6dl-iomuxc", 0x17c, 1, 21, 20 },
	{ "fsl,imx6dl-iomuxc", 0x16c, 7, 22, 23 },

	{ "fsl,imx6sl-iomuxc", 0x1b0, 0, 0, 1 },
	{ "fsl,imx6sl-iomuxc", 0x1b8, 0, 10, 19 },
	{ "fsl,imx6sl-iomuxc", 0x1e0, 0, 2, 2 },
	{ "fsl,imx6sl-iomuxc", 0x1e4, 0, 20, 23 },
	{ "fsl,imx6sl-iomuxc", 0x1f4, 0, 3, 9 },
	{ "fsl,imx6sl-iomuxc", 0x16c, 2, 0, 14, 2 },
	{ "fsl,imx6sl-iomuxc", 0x18c, 2, 1, 15, 2 },
	{ "fsl,imx6sl-iomuxc", 0x0e4, 2, 16, 19 },
	{ "fsl,imx6sl-iomuxc", 0x0e0, 2, 20, 20 },
	{ "fsl,imx6sl-iomuxc", 0x0f4, 2, 21, 23 },

	{ "fsl,imx6sll-iomuxc", 0x118, 0, 0, 23 },
	{ "fsl,imx6sll-iomuxc", 0x024, 2, 0, 15 },
	{ "fsl,imx6sll-iomuxc", 0x0e4, 2, 16, 23 },
	{ "fsl,imx6sx-iomuxc", 0x0d0, 0, 0, 23 },
	{ "fsl,imx6ul-iomuxc", 0x118, 0, 0, 23 },

	{ "fsl,imx7d-iomuxc", 0x0c8, 0, 0, 23 },
	{ "fsl,imx7d-iomuxc", 0x034, 6, 0, 15 },
	{ "fsl,imx7d-iomuxc", 0x078, 6, 16, 23 },
	{ "fsl,imx7d-iomuxc", 0x178, 4, 13, 15 },
	/* Mode 7 scatters the lines, so only those that widen the bus are listed. */
	{ "fsl,imx7d-iomuxc", 0x094, 7, 16, 16 },
	{ "fsl,imx7d-iomuxc", 0x0a0, 7, 17, 17 },
	{ "fsl,imx7d-iomuxc", 0x098, 7, 18, 19 },
	{ "fsl,imx7d-iomuxc", 0x07c, 7, 23, 23 },
};

static bool is_ti(const struct tree *tree)
{
	return node_is(tree->root, "ti,am33*") || node_is(tree->root, "ti,am43*");
}

static bool is_mxs(const struct tree *tree)
{
	return node_is(tree->root, "fsl,imx2[38]");
}

/* The number of the data line that a pad is muxed to, or NO_DATA_LINE. */
int soc_data_line(const struct pad *pad)
{
	unsigned int step = pad->cells == 1 ? 1 : 4;
	const struct data_pads *run;

	for (run = data_pads; run < data_pads + ARRAY_SIZE(data_pads); run++) {
		unsigned int place = (pad->id - run->id) / step * (run->every ? run->every : 1);

		if (pad->mode != run->mode || pad->id < run->id ||
		    place > (unsigned int)abs(run->last - run->first))
			continue;

		if (equal(run->mux, "ti") ? is_ti(pad->mux->tree) : node_is(pad->mux, run->mux))
			return run->first + (run->last < run->first ? -(int)place : (int)place);
	}

	return NO_DATA_LINE;
}

/* The mode in which a pad is that line of that bank, or NO_MODE. */
unsigned int soc_gpio_mode(const struct pad *pad, int bank, unsigned int number)
{
	if (is_ti(pad->mux->tree))
		return TI_GPIO_MODE;

	/* Its gpio-ranges are the i.MX6UL's, but these pads have moved. */
	if (bank == 5 && node_is(pad->mux->tree->root, "fsl,imx6ul[lz]"))
		return NO_MODE;

	if (node_is(pad->mux, "fsl,imx6*-iomuxc"))
		return IMX_GPIO_MODE;

	if (node_is(pad->mux, "fsl,imx7d-iomuxc"))
		return bank == 1 && number < 16 ? 0 : IMX_GPIO_MODE;

	return NO_MODE;
}

/* TI's trees have no alias for a bank, but list the banks in order. */
static struct node *ti_gpio_bank(const struct tree *tree, unsigned int bank)
{
	struct node *node;

	for_each_node(node, tree)
		if (node_named(node, "gpio") && node_is(node, "ti,omap4-gpio") && !bank--)
			return node;

	return NULL;
}

/* The node of GPIO<bank>, or NULL. */
struct node *soc_gpio_bank(const struct tree *tree, unsigned int bank)
{
	if (is_ti(tree))
		return ti_gpio_bank(tree, bank);

	if (!node_is(tree->root, "fsl,imx*"))
		return NULL;

	return node_by_name(tree, "aliases", format("gpio%u", bank - !is_mxs(tree)));
}

/* -1 if it is not the SoC's own. */
int soc_gpio_bank_of(const struct node *chip)
{
	int bank;

	for (bank = 0; bank < MAX_BANKS; bank++)
		if (soc_gpio_bank(chip->tree, bank) == chip)
			return bank;

	return -1;
}
