// SPDX-License-Identifier: GPL-2.0
/* Who holds which pad, GPIO, PWM channel and chip select, and where two do. */

#include "job.h"

#define MAX_CLAIMS	(10 * MAX_NODES)

enum resource { PAD, GPIO, PWM, CHIP_SELECT };

/**
 * struct claim - An enabled node's hold on a resource
 * @resource: its kind
 * @provider: the controller that has it
 * @index: its number there
 * @owner: the node
 * @property: the one that names it; NULL where one node may name it many times
 */
struct claim {
	enum resource resource;
	struct node *provider;
	unsigned int index;
	struct node *owner;
	const char *property;
};

struct claims {
	struct claim *claim;
	int count;
	int room;
};

static void add(struct claims *claims, struct claim claim)
{
	if (!claim.provider)
		return;

	if (claims->count == MAX_CLAIMS)
		die(E_SYSTEM, "%s has more than %d pads and lines in use",
		    claim.owner->tree->file, MAX_CLAIMS);

	if (claims->count == claims->room) {
		claims->room = 4 * claims->room + 256;
		claims->claim = realloc(claims->claim, claims->room * sizeof(claim));
		if (!claims->claim)
			die(E_SYSTEM, "out of memory");
	}

	claims->claim[claims->count++] = claim;
}

/* @name is a list of lines of @chip, without phandles. */
static void add_bare_lines(struct claims *claims, struct node *node, const char *name,
			   struct node *chip, const char *cells)
{
	unsigned int step = prop_cell(chip, cells, 0, 0);
	int i, count = prop_count(node, name);

	if (!prop_has(chip, "gpio-controller") || !step || step > 4)
		return;

	for (i = 0; i < count; i += step)
		add(claims, (struct claim){ GPIO, chip, prop_cell(node, name, i, 0), node });
}

static void add_property(struct claims *claims, struct node *node, const char *name)
{
	enum ref_kind kind = ref_kind(name);
	struct pad *pad;
	struct ref ref;

	if (kind == REF_GPIO || kind == REF_PWM) {
		enum resource what = kind == REF_PWM ? PWM : GPIO;

		name = format("%s", name);
		for_each_ref(ref, node, name)
			add(claims, (struct claim){ what, ref.target, ref.argument, node, name });
	} else if (kind == REF_INTERRUPT) {
		for_each_ref(ref, node, name)
			if (prop_has(ref.target, "gpio-controller"))
				add(claims, (struct claim){ GPIO, ref.target, ref.argument, node });
	} else if (equal(name, "interrupt-parent")) {
		add_bare_lines(claims, node, "interrupts", ref_target(node, name),
			       "#interrupt-cells");
	} else if (equal(name, "gpio-hog")) {
		add_bare_lines(claims, node, "gpios", node->parent, "#gpio-cells");
	} else if (equal(name, "pinctrl-names")) {
		for (pad = held_pads(node); pad; pad = pad->next)
			add(claims, (struct claim){ PAD, pad->mux, pad->id, node });
	} else if (equal(name, "reg") && is_spi_bus(node->parent)) {
		unsigned int select = prop_cell(node, name, 0, 0);

		add(claims, (struct claim){ CHIP_SELECT, node->parent, select, node });
	}
}

static int compare_resources(const struct claim *a, const struct claim *b)
{
	if (a->resource != b->resource)
		return a->resource - b->resource;
	if (a->provider != b->provider)
		return a->provider->offset - b->provider->offset;

	return (a->index > b->index) - (a->index < b->index);
}

static int compare(const void *left, const void *right)
{
	const struct claim *a = left, *b = right;
	int order = compare_resources(a, b);

	return order ? order : a->owner->offset - b->owner->offset;
}

static struct claims collect(const struct tree *tree)
{
	struct claims claims = {};
	struct node *node;
	struct prop prop;

	for_each_node(node, tree)
		if (node_enabled(node) && !starts_with(node->name, "__") &&
		    !equal(node->name, "aliases"))
			for_each_prop(prop, node)
				add_property(&claims, node, prop.name);

	if (claims.count)
		qsort(claims.claim, claims.count, sizeof(*claims.claim), compare);

	return claims;
}

static bool is_clash(const struct claim *a, const struct claim *b)
{
	return a->owner != b->owner ||
	       (a->property && b->property && !equal(a->property, b->property));
}

/* The next claim after @other that clashes with @claim, or NULL. */
static struct claim *next_rival(struct claims *claims, struct claim *claim, struct claim *other)
{
	while (++other < claims->claim + claims->count && !compare_resources(claim, other))
		if (is_clash(claim, other))
			return other;

	return NULL;
}

bool claims_line_is_used(const struct line *line)
{
	struct claims claims = collect(line->chip->tree);
	int i;

	for (i = 0; i < claims.count; i++)
		if (claims.claim[i].resource == GPIO && claims.claim[i].provider == line->chip &&
		    claims.claim[i].index == line->number)
			return true;

	return false;
}

bool claims_clash_with(const struct job *job, struct node *node)
{
	struct claims claims = collect(job->tree);
	struct claim *claim, *other;
	int i;

	for (i = 0; i < claims.count; i++) {
		claim = &claims.claim[i];
		other = next_rival(&claims, claim, claim);
		if (other && (claim->owner == node || other->owner == node))
			return true;
	}

	return false;
}

/* The panel inherits from the one that it has adopted. */
static bool was_there(const struct job *job, const struct claims *before, struct claim claim)
{
	if (claim.owner == job->panel && job->adopted)
		claim.owner = job->adopted;
	claim.owner = claim.owner->base;
	claim.provider = claim.provider->base;

	return claim.owner && claim.provider && before->count &&
	       bsearch(&claim, before->claim, before->count, sizeof(claim), compare);
}

static const char *resource_name(const struct job *job, const struct claim *claim)
{
	struct line line = { claim->provider, claim->index };
	struct pad pad = { .mux = claim->provider, .id = claim->index };

	if (claim->resource == PAD)
		return pad_name(job->board, &pad);
	if (claim->resource == GPIO)
		return line_name(job->board, &line);

	return format("%s %u of %s", claim->resource == PWM ? "PWM channel" : "chip select",
		      claim->index, node_path(claim->provider));
}

static const char *owner_name(const struct claim *claim)
{
	if (!claim->property)
		return node_path(claim->owner);

	return format("%s (%s)", node_path(claim->owner), claim->property);
}

/* Returns true if the clash is new. */
static bool report(const struct job *job, struct claims *before, const struct claim *a,
		   const struct claim *b)
{
	bool a_is_ours = a->owner == job->panel || (a->owner->needed && b->owner != job->panel);
	const char *text;

	if (!before->claim)
		*before = collect(job->base);

	text = format("%s is held by %s, and %s needs it", resource_name(job, a),
		      owner_name(a_is_ours ? b : a), owner_name(a_is_ours ? a : b));
	if (a->owner != b->owner && was_there(job, before, *a) && was_there(job, before, *b)) {
		log_warn("in the board's own device tree already, %s", text);
		return false;
	}

	problem(E_MERGE, "%s", text);

	return true;
}

/* Of the clashes that concern what the panel needs, it refuses those that are new. */
void claims_check(const struct job *job)
{
	struct claims claims = collect(job->tree), before = {};
	struct claim *first, *claim, *end = claims.claim + claims.count;
	bool refused = false;

	for (first = claims.claim; first < end; first = claim) {
		struct claim *ours = NULL, *last = NULL;

		for (claim = first; claim < end && !compare_resources(first, claim); claim++)
			if (claim->owner->needed && (!ours || !claim->owner->base))
				ours = claim;

		for (; ours && first < claim; first++) {
			if (!is_clash(ours, first) || (last && !is_clash(last, first)))
				continue;
			refused |= report(job, &before, ours, first);
			last = first;
		}
	}

	if (refused)
		log_warn("disable the holder, remove the overlay that adds it, or give the panel another line with a setting");
}
