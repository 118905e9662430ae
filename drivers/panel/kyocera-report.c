// SPDX-License-Identifier: GPL-2.0
/*
 * What is wrong with a panel's node. Findings are held back until the whole
 * node has been read, so that one boot shows them all and a deferred probe
 * shows none.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/list.h>
#include <linux/of.h>

#include "kyocera-core.h"

struct kyo_finding {
	struct list_head list;
	int error;
	char text[192];
};

static void kyo_report_log(struct kyo_panel *kp, const struct kyo_finding *finding)
{
	if (finding->error)
		dev_err(kp->dev, "error %pe: %s\n", ERR_PTR(finding->error),
			finding->text);
	else
		dev_warn(kp->dev, "%s\n", finding->text);
}

/**
 * kyo_panel_report() - Note a fault in a panel's node, during probe
 * @kp: the panel
 * @error: what probe must fail with, or 0 for a warning
 * @format: one line without a newline: the property, its value, what is allowed
 */
void kyo_panel_report(struct kyo_panel *kp, int error, const char *format, ...)
{
	struct kyo_finding finding = { .error = error }, *kept;
	va_list args;

	if (kp->error == -EPROBE_DEFER)
		return;

	va_start(args, format);
	vsnprintf(finding.text, sizeof(finding.text), format, args);
	va_end(args);

	if (error == -EPROBE_DEFER) {
		kp->error = dev_err_probe(kp->dev, error, "%s\n", finding.text);
		return;
	}

	if (!kp->error)
		kp->error = error;

	kept = devm_kmemdup(kp->dev, &finding, sizeof(finding), GFP_KERNEL);
	if (kept)
		list_add_tail(&kept->list, &kp->findings);
	if (!kept || kp->reported)
		kyo_report_log(kp, &finding);
}
EXPORT_SYMBOL_GPL(kyo_panel_report);

/* Returns the first error. Later findings are logged as they come. */
int kyo_report_flush(struct kyo_panel *kp)
{
	struct kyo_finding *finding;

	if (kp->error != -EPROBE_DEFER)
		list_for_each_entry(finding, &kp->findings, list)
			kyo_report_log(kp, finding);
	kp->reported = true;

	return kp->error;
}

ssize_t kyo_report_show(struct kyo_panel *kp, char *buf)
{
	struct kyo_finding *finding;
	int length = 0;

	list_for_each_entry(finding, &kp->findings, list)
		length += sysfs_emit_at(buf, length, "%s\n", finding->text);

	return length;
}

/**
 * kyo_panel_read_cell() - Read an optional property of one cell
 * @kp: the panel
 * @np: its node, or one below
 * @name: the property
 * @value: holds the default, and keeps it if the property cannot be read
 * @error: what a malformed property is reported with; see kyo_panel_report()
 *
 * Return: true if @value has been read.
 */
bool kyo_panel_read_cell(struct kyo_panel *kp, const struct device_node *np,
			 const char *name, u32 *value, int error)
{
	int length;

	if (!of_find_property(np, name, &length))
		return false;

	if (length != sizeof(*value)) {
		kyo_panel_report(kp, error, "%s has %d bytes; allowed: one cell",
				 name, length);
		return false;
	}

	return !of_property_read_u32(np, name, value);
}
EXPORT_SYMBOL_GPL(kyo_panel_read_cell);

/**
 * kyo_read_u32() - Read an optional property of one cell, without a panel
 * @dev: the panel's device
 * @np: its node, or one below
 * @name: the property
 * @value: holds the default, and keeps it if the property is absent
 *
 * Return: 0, or -EINVAL with the cause logged.
 */
int kyo_read_u32(struct device *dev, const struct device_node *np,
		 const char *name, u32 *value)
{
	int length;

	if (!of_find_property(np, name, &length))
		return 0;

	if (length != sizeof(*value))
		return dev_err_probe(dev, -EINVAL,
				     "%s has %d bytes; allowed: one cell\n",
				     name, length);

	return of_property_read_u32(np, name, value);
}
EXPORT_SYMBOL_GPL(kyo_read_u32);
