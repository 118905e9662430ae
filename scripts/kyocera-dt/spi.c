// SPDX-License-Identifier: GPL-2.0
/* Puts a panel that has registers on an SPI bus. */

#include "job.h"

/* As in panel-pins.dtsi */
#define SPI_HZ		1000000
/* Clear of the numbers that boards use; the schema wants "spi-N". */
#define FIRST_GPIO_BUS	9
#define MAX_BUSES	16

bool is_spi_bus(const struct node *node)
{
	return node && (node_named(node, "spi") || node_named(node, "ecspi") ||
			starts_with(node->name, "spi-") || node_is(node, "spi-gpio"));
}

/* Takes back what the overlay did to give the panel a bus. */
static void leave_bus(struct job *job, struct node *bus)
{
	if (!bus->parent || job->own_overlay)
		return;

	job->panel = node_move(job->panel, job->tree->root, "panel-kyocera-moving");
	node_restore(bus);
}

static void join_bus(struct job *job, struct node *bus, unsigned int select)
{
	const char *name = format("panel@%x", select);

	if (job->panel->parent != bus || !equal(job->panel->name, name)) {
		if (node_child(bus, name))
			name = format("panel-kyocera@%x", select);
		job->panel = node_move(job->panel, bus, name);
	}

	prop_set_cell(bus, "#address-cells", 1);
	prop_set_cell(bus, "#size-cells", 0);
	prop_set_cell(job->panel, "reg", select);
	if (!prop_has(job->panel, "spi-max-frequency")) {
		prop_set_cell(job->panel, "spi-max-frequency", SPI_HZ);
		prop_set(job->panel, "spi-cpol", "", 0);
		prop_set(job->panel, "spi-cpha", "", 0);
	}
}

static void use_gpios(struct job *job)
{
	static const char * const names[SPI_LINES] = { "sck-gpios", "mosi-gpios", "cs-gpios" };
	const char *texts[SPI_LINES];
	int i, number = FIRST_GPIO_BUS;
	struct line line;
	struct node *bus;

	leave_bus(job, job->panel->parent);
	while (node_child(job->tree->root, format("spi-%d", number)))
		number++;

	bus = node_add(job->tree->root, format("spi-%d", number));
	prop_set_string(bus, "compatible", "spi-gpio");
	prop_set_cell(bus, "num-chipselects", 1);
	join_bus(job, bus, 0);

	settings_split_spi_lines(job->value[SET_SPI_GPIOS], texts);
	for (i = 0; i < SPI_LINES; i++) {
		if (!wiring_line(job, SET_SPI_GPIOS, texts[i], &line))
			continue;

		/* The SPI core has a chip select active low, whatever its flag says. */
		line.low |= equal(names[i], "cs-gpios");
		line_set(bus, names[i], &line);
	}
}

static const char *bus_numbers(const struct tree *tree)
{
	const char *list = NULL;
	int i;

	for (i = 0; i < MAX_BUSES; i++)
		if (node_by_name(tree, "aliases", format("spi%d", i)))
			list = join(list, format("%d", i));

	return list ? list : "none, so give spi-gpios";
}

/* 0 if the tree does not say. */
static unsigned int count_selects(const struct node *bus)
{
	unsigned int count = 0;
	struct ref ref;

	for_each_ref(ref, bus, "cs-gpios")
		count++;
	if (prop_cell(bus, "num-cs", 0, 0) > count)
		count = prop_cell(bus, "num-cs", 0, 0);

	return prop_cell(bus, "ti,spi-num-cs", 0, count);
}

static void use_controller(struct job *job)
{
	const char *text = job->value[SET_SPI];
	struct node *bus = node_by_name(job->tree, "aliases",
					format("spi%u", job->number[SET_SPI]));
	unsigned int select, count = count_selects(bus);
	bool as_before;

	parse_number(strchr(text, '.') + 1, &select);
	if (!bus || !bus->base) {
		problem(E_USAGE, "spi=%s: this board has no such bus; allowed buses: %s", text,
			bus_numbers(job->tree));
		return;
	}
	if (count && select >= count) {
		problem(E_USAGE, "spi=%s: %s has no such chip select; allowed: 0 to %u", text,
			node_path(bus), count - 1);
		return;
	}

	as_before = bus == job->panel->parent && select == prop_cell(job->panel, "reg", 0, 0);
	if (bus != job->panel->parent)
		leave_bus(job, job->panel->parent);
	join_bus(job, bus, select);

	if (!prop_count(bus, "pinctrl-0") && !node_is(bus, "spi-gpio"))
		log_warn("spi=%s: cannot mux the pads of %s, as the device tree has no pin group for it; have the boot loader do it, or give spi-gpios",
			 text, node_path(bus));
	else if (!as_before && !prop_has(bus, "cs-gpios"))
		log_warn("spi=%s: cannot tell that the pin group of %s muxes that chip select; check it against the board's wiring",
			 text, node_path(bus));
}

void spi_set(struct job *job)
{
	struct node *old = job->adopted;

	if (job->value[SET_SPI_GPIOS]) {
		use_gpios(job);
	} else if (job->value[SET_SPI]) {
		use_controller(job);
	} else if (old && is_spi_bus(old->parent) && prop_has(old, "reg")) {
		join_bus(job, old->parent, prop_cell(old, "reg", 0, 0));
		log_info("SPI: chip select %u of %s.", prop_cell(old, "reg", 0, 0),
			 node_path(old->parent));
	} else if (!job->applied.count) {
		problem(E_MERGE,
			"%s is set up over SPI, and the board's own panel has none; give spi=BUS.CS or spi-gpios=SCK,SDI,CSB",
			job->type->name);
	}
}
