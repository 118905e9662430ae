// SPDX-License-Identifier: GPL-2.0
/* Writes the change as overlay source. */

#include <ctype.h>

#include "job.h"

#define TABS		"\t\t\t\t\t\t\t\t"
#define CELLS_IN_A_ROW	12

/* A name that dtc would read as something else must not get into the source. */
static const char *safe(const struct node *node, const char *name)
{
	const char *c;

	for (c = name; *c; c++)
		if (!isalnum((unsigned char)*c) && !strchr(",._+-@#/", *c))
			die(E_MERGE, "'%s' in %s cannot be written as source", name,
			    node->tree->file);

	return name;
}

static bool is_strings(const struct prop *prop)
{
	const char *text = prop->value;
	int i;

	for (i = 0; i < prop->size; i++)
		if (text[i] ? !isprint((unsigned char)text[i]) : !i || !text[i - 1])
			return false;

	return !text[prop->size - 1];
}

static void print_strings(FILE *out, const struct prop *prop)
{
	const char *text = prop->value;
	int i;

	fputc('"', out);
	for (i = 0; i < prop->size - 1; i++) {
		if (!text[i])
			fputs("\", \"", out);
		else
			fprintf(out, "%s%c", strchr("\"\\", text[i]) ? "\\" : "", text[i]);
	}
	fputc('"', out);
}

static void print_phandle(FILE *out, const struct node *target)
{
	const char *label = change_label(target);

	if (label)
		fprintf(out, "&%s", label);
	else
		fprintf(out, "0x%x /* %s */", target->phandle, safe(target, node_path(target)));
}

static void print_cells(FILE *out, const struct node *node, const struct prop *prop, int depth)
{
	bool pins = strstr(prop->name, ",pins"), more;
	const fdt32_t *cells = prop->value;
	struct ref ref = {};
	int i;

	more = ref_next(node, prop->name, &ref);
	fputc('<', out);
	for (i = 0; i < prop->size / (int)sizeof(*cells); i++) {
		if (i && i % CELLS_IN_A_ROW == 0)
			fprintf(out, "\n%.*s", depth + 1, TABS);
		else if (i)
			fputc(' ', out);

		if (more && ref.cell == i && ref.target)
			print_phandle(out, ref.target);
		else
			fprintf(out, pins ? "0x%x" : "%u", fdt32_ld(cells + i));

		if (more && ref.cell == i)
			more = ref_next(node, prop->name, &ref);
	}
	fputc('>', out);
}

static void print_prop(FILE *out, const struct node *node, const struct prop *prop, int depth)
{
	int i;

	fprintf(out, "%.*s%s%s", depth, TABS, safe(node, prop->name), prop->size ? " = " : "");
	if (prop->size && ref_kind(prop->name) == REF_NONE && is_strings(prop)) {
		print_strings(out, prop);
	} else if (prop->size % sizeof(fdt32_t)) {
		for (i = 0; i < prop->size; i++)
			fprintf(out, "%c%02x", i ? ' ' : '[',
				((const unsigned char *)prop->value)[i]);
		fputc(']', out);
	} else if (prop->size) {
		print_cells(out, node, prop, depth);
	}
	fputs(";\n", out);
}

static void print_content(FILE *out, const struct node *node, unsigned int old_max, int depth)
{
	struct node *child;
	struct prop prop;

	for_each_prop(prop, node)
		if (change_has_prop(node, &prop))
			print_prop(out, node, &prop, depth);

	if (change_is_inline(node) && node->phandle)
		fprintf(out, "%.*sphandle = <%u>;\n", depth, TABS, node->phandle - old_max);

	for_each_child(child, node) {
		const char *label;

		if (!change_is_inline(child))
			continue;

		label = change_label(child);
		fprintf(out, "%.*s%s%s%s {\n", depth, TABS, label ? label : "", label ? ": " : "",
			safe(child, child->name));
		print_content(out, child, old_max, depth + 1);
		fprintf(out, "%.*s};\n", depth, TABS);
	}
}

/* For a tree that is matched with none, so that all of the node is new. */
void dtso_print_node(FILE *out, const struct node *node)
{
	fprintf(out, "%s {\n", safe(node, node_path(node)));
	print_content(out, node, 0, 1);
	fputs("};\n", out);
}

static void print_heading(FILE *out, const struct job *job, bool by_label)
{
	enum setting setting;

	fprintf(out, "// Written by: kyocera-panel apply %s", job->type->name);
	for (setting = 0; setting < SETTINGS; setting++)
		if (job->value[setting])
			fprintf(out, " %s=%s", setting_name(setting), job->value[setting]);
	fputs("\n// Compile it with dtc -@.\n", out);

	if (!by_label)
		fputs("// It has phandles as numbers, and so fits only its own DTB.\n",
		      out);
	fputs("\n/dts-v1/;\n/plugin/;\n", out);
}

void dtso_write(struct job *job, const char *file)
{
	bool by_label = change_prepare(job);
	struct node *node;
	size_t size;
	char *text;
	FILE *out;

	if (job->tree->opaque)
		die(E_MERGE,
		    "cannot write overlay source, as it is not known which cells of '%s' are phandles; write a .dtb instead",
		    job->tree->opaque);

	out = open_memstream(&text, &size);
	if (!out)
		die(E_SYSTEM, "out of memory");

	print_heading(out, job, by_label);
	for_each_node(node, job->tree) {
		if (!change_is_fragment(node))
			continue;

		if (change_label(node))
			fprintf(out, "\n&%s {\n", change_label(node));
		else
			fprintf(out, "\n&{%s} {\n", safe(node, node_path(node)));
		print_content(out, node, job->base->max_phandle, 1);
		fputs("};\n", out);
	}

	if (fclose(out))
		die(E_SYSTEM, "out of memory");
	write_file(file, text, size);

	if (!by_label)
		log_warn("%s lacks labels, so %s gives phandles as numbers and fits no other build of it; for a BSP, start from a DTB built with dtc -@",
			 job->base->file, file);
}
