/* SPDX-License-Identifier: GPL-2.0 */
/* How nodes refer to each other: phandles, the graph, and what a panel needs. */

#ifndef REFS_H
#define REFS_H

#include "tree.h"

enum ref_kind {
	REF_NONE,	/* the property holds no phandle that we know of */
	REF_LINK,	/* to something that the node works without */
	REF_SUPPLIER,
	REF_GPIO,
	REF_PWM,
	REF_INTERRUPT,
};

/**
 * struct ref - One entry of a property with phandles
 * @target: what it names; NULL if it is 0 or points nowhere
 * @phandle: as written
 * @argument: the first cell after the phandle, such as a line or a channel
 * @cell: where it starts
 * @next: where the following one starts
 */
struct ref {
	struct node *target;
	unsigned int phandle;
	unsigned int argument;
	int cell;
	int next;
};

#define for_each_ref(ref, np, name) \
	for ((ref).next = 0; ref_next(np, name, &(ref));)
#define for_each_endpoint(ep, device) \
	for (ep = endpoint_next(device, NULL); ep; ep = endpoint_next(device, ep))

/* refs.c */
enum ref_kind ref_kind(const char *name);
bool ref_next(const struct node *node, const char *name, struct ref *ref);
struct node *ref_target(const struct node *node, const char *name);

/* graph.c */
struct node *endpoint_next(const struct node *device, const struct node *previous);
struct node *endpoint_owner(const struct node *endpoint);
struct node *endpoint_remote(const struct node *endpoint);
struct node *graph_source(const struct node *panel);
struct node *graph_upstream(const struct node *device);
void graph_link(struct node *a, struct node *b);
void graph_retire(struct node *endpoint);

/* needs.c */
struct node *find_kyocera_panel(const struct tree *tree);
void mark_needed(struct node *panel);
const char *enable_needed(struct node *panel);

#endif /* REFS_H */
