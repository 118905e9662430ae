/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a Kyocera panel's file tells the core, and what it may call.
 *
 * A figure in a panel's file is the datasheet's unless it is marked "inferred"
 * (from sibling parts and public drivers) or "ours" (a cautious choice).
 */

#ifndef PANEL_KYOCERA_H
#define PANEL_KYOCERA_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/sysfs.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include <video/display_timing.h>

struct kyo_claim;
struct kyo_panel;
struct platform_device;

/**
 * struct kyo_range - Limits, both of which are allowed
 * @min: lowest
 * @max: highest
 */
struct kyo_range {
	u32 min;
	u32 max;
};

/**
 * struct kyo_axis - One direction of the raster, in clocks or in lines
 * @active: visible part
 * @total: whole period
 * @sync: sync pulse
 * @start: from the sync pulse's leading edge to the first visible pixel or
 *	line. The datasheets call this the back porch; DRM's leaves out @sync.
 * @front: front porch, where it has limits of its own. Its typical value
 *	follows from the others and is not read.
 * @start_slack: how far a board may take @start beyond its limits, with a warning
 *
 * Entries are { min, typ, max }. The typical values make the default mode.
 */
struct kyo_axis {
	u32 active;
	struct timing_entry total;
	struct timing_entry sync;
	struct timing_entry start;
	struct timing_entry front;
	u32 start_slack;
};

/**
 * struct kyo_timing - The datasheet's input timing
 * @clock_hz: pixel clock
 * @line_min_ns: shortest line, or 0
 * @line_max_ns: longest line, or 0
 * @h: a line
 * @v: a frame
 * @latch_rising: the panel takes data on the rising edge, not the falling one
 * @hsync_high: HSYNC is active high, not low
 * @vsync_high: VSYNC is active high, not low
 * @de_low: the data enable is active low, not high
 */
struct kyo_timing {
	struct timing_entry clock_hz;
	u32 line_min_ns;
	u32 line_max_ns;
	struct kyo_axis h;
	struct kyo_axis v;
	bool latch_rising;
	bool hsync_high;
	bool vsync_high;
	bool de_low;
};

/**
 * enum kyo_feature - What only some panels have
 * @KYO_TFT: an RGB bus and an LED backlight
 * @KYO_STN: a passive matrix, with a VCONT input
 * @KYO_DISP: a DISP pin
 * @KYO_SCAN_PINS: R/L and U/D pins
 * @KYO_REGISTERS: a REST pin, and registers for scan direction and clock edge
 * @KYO_INPUTS_NEED_VDD: no input may be above VDD, so none may run without it
 */
enum kyo_feature {
	KYO_TFT			= BIT(0),
	KYO_STN			= BIT(1),
	KYO_DISP		= BIT(2),
	KYO_SCAN_PINS		= BIT(3),
	KYO_REGISTERS		= BIT(4),
	KYO_INPUTS_NEED_VDD	= BIT(5),
};

/**
 * struct kyo_panel_desc - A panel, as its datasheet gives it
 * @features: set of &enum kyo_feature
 * @width_mm: active area
 * @height_mm: active area
 * @bpc: data pins per colour
 * @vdd_uv: one or two ranges of VDD. Without any, it is 3.0 to 3.6 V, and for
 *	%KYO_STN also 4.75 to 5.25 V.
 * @timing: input timing of a TFT
 * @led: current of one LED string
 * @led.even_ua: lowest at which the light is still even
 * @led.rated_ua: the one that brightness and lifetime are given for
 * @led.absolute_ua: absolute maximum
 * @wait: the power sequence
 * @wait.vdd_us: from VDD on to the first input
 * @wait.vcont_us: on each side of a VCONT edge, and before VDD goes off
 * @wait.light_frames: from the last step of set-up to the light
 * @wait.blank_frames: from DISP low until the signals may stop
 * @wait.off_us: from VDD off until it may come on again
 * @properties: those that the panel's own file reads, ending with NULL. The core
 *	warns of any other that it does not read itself.
 * @funcs: replaces the core's, for a panel that is not driven by DRM
 * @parse: reads @properties, last of all in kyo_panel_create(), and passes what
 *	is wrong to kyo_panel_report()
 * @set_bus: lets the lines of a control bus go high once VDD is stable, and
 *	takes them low before it goes off
 * @configure: takes the panel out of reset and writes its registers. Called
 *	with the signals running and REST low.
 * @check_vcont_off: called in probe, before VCONT loses the signals and VDD
 */
struct kyo_panel_desc {
	unsigned int features;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	struct kyo_range vdd_uv[2];
	struct kyo_timing timing;
	struct {
		u32 even_ua;
		u32 rated_ua;
		u32 absolute_ua;
	} led;
	struct {
		u32 vdd_us;
		u32 vcont_us;
		u8 light_frames;
		u8 blank_frames;
		u32 off_us;
	} wait;
	const char * const *properties;
	const struct drm_panel_funcs *funcs;
	void (*parse)(struct kyo_panel *kp);
	int (*set_bus)(struct kyo_panel *kp, bool on);
	int (*configure)(struct kyo_panel *kp);
	int (*check_vcont_off)(struct kyo_panel *kp);
};

/**
 * struct kyo_rail - A supply that remembers whether we hold it on
 * @regulator: NULL if the board does not switch it
 * @on: we hold it on
 * @claim: owns @regulator
 */
struct kyo_rail {
	struct regulator *regulator;
	bool on;
	struct kyo_claim *claim;
};

/**
 * struct kyo_light - The backlight
 * @device: the board's backlight device, or ours in front of @supply
 * @supply: backlight-supply
 * @min_ua: current at brightness 1
 * @max_ua: current at full brightness; 0 if @supply is only a switch
 * @allowed: the picture is stable, so @supply may be on
 */
struct kyo_light {
	struct backlight_device *device;
	struct kyo_rail supply;
	u32 min_ua;
	u32 max_ua;
	bool allowed;
};

/**
 * struct kyo_panel - A panel on a board
 * @panel: DRM's view of it
 * @dev: its device
 * @desc: its datasheet
 * @priv: for the panel's own file
 * @findings: what is wrong with its node
 * @error: what probe will fail with, or 0
 * @reported: @findings have been logged
 * @mode: the default mode or the board's panel-timing
 * @frame_us: length of a frame, for the waits that are counted in frames
 * @bus_width: data lines on the controller's side
 * @latch_rising: the edge in use
 * @orientation: what is left for user space to turn
 * @flipped: the panel itself turns the picture by 180 degrees
 * @vdd: power-supply, or the supply that stands in for it
 * @vdd_name: the property of @vdd
 * @vdd_always_on: the board cannot switch VDD off
 * @vcont: vcont-supply
 * @enable: the board's display enable, for a panel that has no DISP
 * @disp: DISP, or NULL like any pin that the board straps
 * @reset: REST
 * @rl: R/L
 * @ud: U/D
 * @buffer: signal gate, as the enable line of a bus buffer
 * @pads: signal gate, as pad multiplexing
 * @pads_live: state of @pads that lets the signals through
 * @pads_parked: state of @pads that holds them low
 * @pads_start_parked: the driver core holds them low before probe
 * @light: the backlight
 * @lock: serialises the power sequence and guards the fields below
 * @steps: one bit for each step of the sequence that is not known to be undone
 * @resume_steps: @steps before system sleep
 * @vdd_stable: when VDD has settled, or will have
 * @vdd_rested: when VDD will have been off for long enough, in boot time
 * @enable_on: @enable is on, so that switching it off may cut VDD
 * @probed: probe has gone through
 * @prepared: prepare() has succeeded and unprepare() has not followed
 * @hurry: skip the waits, as there are no signals to count on
 */
struct kyo_panel {
	struct drm_panel panel;
	struct device *dev;
	const struct kyo_panel_desc *desc;
	void *priv;

	struct list_head findings;
	int error;
	bool reported;

	struct drm_display_mode mode;
	u32 frame_us;
	u32 bus_width;
	bool latch_rising;
	enum drm_panel_orientation orientation;
	bool flipped;

	struct kyo_rail vdd;
	const char *vdd_name;
	bool vdd_always_on;
	struct kyo_rail vcont;
	struct gpio_desc *enable;
	struct gpio_desc *disp;
	struct gpio_desc *reset;
	struct gpio_desc *rl;
	struct gpio_desc *ud;
	struct gpio_desc *buffer;
	struct pinctrl *pads;
	struct pinctrl_state *pads_live;
	struct pinctrl_state *pads_parked;
	bool pads_start_parked;
	struct kyo_light light;

	struct mutex lock; /* see above */
	unsigned long steps;
	unsigned long resume_steps;
	ktime_t vdd_stable;
	ktime_t vdd_rested;
	bool enable_on;
	bool probed;
	bool prepared;
	bool hurry;
};

static inline struct kyo_panel *to_kyo_panel(struct drm_panel *panel)
{
	return container_of(panel, struct kyo_panel, panel);
}

/* A panel that is only data needs no more than these. */
int kyo_panel_platform_probe(struct platform_device *pdev);
void kyo_panel_platform_shutdown(struct platform_device *pdev);
extern const struct dev_pm_ops kyo_panel_pm_ops;
extern const struct attribute_group kyo_panel_group;
extern const struct attribute_group *kyo_panel_groups[];

/* One with properties of its own calls these three in turn. */
struct kyo_panel *kyo_panel_create(struct device *dev,
				   const struct kyo_panel_desc *desc);
int kyo_panel_take_over(struct kyo_panel *kp);
int kyo_panel_add(struct kyo_panel *kp);

int kyo_read_u32(struct device *dev, const struct device_node *np,
		 const char *name, u32 *value);

/* For one with &kyo_panel_desc.parse */
__printf(3, 4)
void kyo_panel_report(struct kyo_panel *kp, int error, const char *format, ...);
bool kyo_panel_read_cell(struct kyo_panel *kp, const struct device_node *np,
			 const char *name, u32 *value, int error);

#define kyo_panel_warn(kp, ...)		kyo_panel_report(kp, 0, __VA_ARGS__)
#define kyo_panel_refuse(kp, ...)	kyo_panel_report(kp, -EINVAL, __VA_ARGS__)

/* For one with &kyo_panel_desc.funcs */
int kyo_panel_connect(struct kyo_panel *kp, struct drm_connector *connector);
int kyo_panel_prepare(struct drm_panel *panel);
int kyo_panel_enable(struct drm_panel *panel);
int kyo_panel_disable(struct drm_panel *panel);
int kyo_panel_unprepare(struct drm_panel *panel);

#endif /* PANEL_KYOCERA_H */
