# SPDX-License-Identifier: GPL-2.0
"""A board with the monitor attached, as the system tests use it."""

import itertools
import re
from dataclasses import replace

import pl111
from datasheets import PANELS
from lab import pins
from lab.traced import TRACING, Traced
from lab.vexpress import LATCH, Vexpress
from monitor import sequence, spi, video

BLANK = "echo 4 > /sys/class/graphics/fb0/blank"
UNBLANK = "echo 0 > /sys/class/graphics/fb0/blank"
NO_CONSOLE = "echo 0 > /sys/class/vtconsole/vtcon1/bind"
# Only the devices sleep, for a machine that has nothing to wake it
SUSPEND = ("echo 0 > /sys/module/suspend/parameters/pm_test_delay && "
           "echo devices > /sys/power/pm_test && "
           "echo freeze > /sys/power/state")

NO_GATE = """&lcd_panel {
    /delete-property/ pinctrl-names; /delete-property/ pinctrl-0;
    /delete-property/ pinctrl-1; /delete-property/ pinctrl-2; };"""
BUFFER_GATE = NO_GATE + "&lcd_panel {buffer-enable-gpios = <&lcd_latch 1 0>;};"

FAST_SPI = "&lcd_panel { spi-max-frequency = <20000000>; };"
SWITCHED_LIGHT = "&lcd_panel { /delete-property/ led-max-microamp; };"
STANDARD_LIGHT = SWITCHED_LIGHT + """
    &lcd_light { status = "disabled"; };
    / { lcd_backlight: backlight {
        compatible = "gpio-backlight"; gpios = <&lcd_latch 6 0>; }; };
    &lcd_panel {
        /delete-property/ backlight-supply; backlight = <&lcd_backlight>; };"""

ALARM = re.compile(r"WARNING:|BUG:|Oops|UBSAN:|refcount_t:|INFO: (task|trying)"
                   r"|Unable to handle|OF: ERROR|unreferenced object")


def panel_dpi(hz, across, down):
    """The kernel's generic driver in place of ours, with a datasheet's timing.

    Each direction is its active part, front porch, sync and back porch.
    """
    axes = "".join(
        f"{axis}{name} = <{value}>; "
        for axis, values in (("h", across), ("v", down))
        for name, value in zip(("active", "front-porch", "sync-len",
                                "back-porch", "sync-active"), (*values, 0)))
    return NO_GATE + STANDARD_LIGHT + f"""&lcd_panel {{
        compatible = "panel-dpi";
        panel-timing {{ clock-frequency = <{hz}>; {axes}
            de-active = <1>; pixelclk-active = <1>; }}; }};"""


def alarms(log):
    """Each report of a kernel fault in a log, with the lines after it."""
    lines = log.splitlines()
    return ["\n".join(lines[number:number + 45])
            for number, line in enumerate(lines) if ALARM.search(line)]


def kernel_alarms(guest):
    """The same for a running guest, with a scan for leaks if it can."""
    leaks = "/sys/kernel/debug/kmemleak"
    found = alarms(guest.run(
        f"dmesg; if [ -e {leaks} ]; then sleep 6; echo scan > {leaks}; "
        f"echo scan > {leaks}; cat {leaks}; fi"))
    # In the host's time, a busy host makes DRM miss a vertical blank.
    return [alarm for alarm in found if guest.cpus == 1
            or "wait_for_vblanks" not in alarm.partition("\n")[0]]


class Watched(Traced):
    """Any board with a panel and the monitor. It decodes its own video().

    Tests set wiring, latches_on, warned and since_us where theirs is unusual.
    """

    def watch(self, panel):
        self.sheet, self.module = PANELS[panel], f"panel-kyocera-{panel}"
        self.wiring = sequence.Wiring(gated=bool(self.gates))
        self.latches_on, self.since_us = None, sequence.LONG_AGO
        self.warned = False

    def raster(self):
        """The length of a frame in us, and the raster's breaches."""
        seen = self.video()
        if not seen:
            return 0, []
        return seen.frame_us, video.check(self.sheet, seen, self.latches_on,
                                          self.warned)

    def breaches(self, raster=None):
        frame_us, found = raster or self.raster()
        edges = self.edges()
        if not pins.times(edges, "SIGNALS", 1):
            found = []
        return found + sequence.check(self.sheet, edges, self.wiring, frame_us,
                                      self.since_us)

    def coldplug_without(self, *modules):
        """Load all but those modules, which modprobe can add later."""
        self.run(f"printf 'blacklist %s\\n' {' '.join(modules)} > "
                 "/etc/modprobe.conf && coldplug && rm /etc/modprobe.conf")

    def high(self, *names):
        """Those of the pins that are high now."""
        edges = self.edges()
        return {name for name in names if pins.level(edges, name)}

    def lit(self):
        return len(self.high("VDD", "SIGNALS", "LIGHT")) == 3

    def powered(self):
        return self.high("VDD", "SIGNALS", "DISP", "REST", "RL", "UD", "VCONT",
                         "LIGHT")

    def panel_log(self):
        """What the panel's driver has logged, without the driver core's."""
        return [line.partition(": ")[2]
                for line in self.run("dmesg").splitlines()
                if f"] {self.module} " in line
                and not re.search(r"probe .*failed with error", line)]

    @property
    def device(self):
        """The panel's directory in sysfs, once it is bound."""
        return self.run(f"dirname /sys/bus/*/drivers/{self.module}/*/state")

    def unbind(self, device=None):
        """Unbind the panel or another device; return what binds it again."""
        device = device or self.device
        driver = self.run(f"realpath {device}/driver")
        name = device.rpartition("/")[2]
        self.run(f"echo {name} > {driver}/unbind")
        return f"echo {name} > {driver}/bind"

    def fail_each_allocation(self, device, step):
        """How each probe of a device ended, and the panel's state after it."""
        state = f"{self.device}/state"
        outcomes = []
        for nth in itertools.count(1, step):
            *outcome, left = self.run(
                f"fail-allocation {device} {state} {nth}").split()
            outcomes.append(" ".join(outcome))
            # The count is left over once it is past the last allocation.
            if left != "0":
                return outcomes

    def start_client(self, command):
        """Run a program that ends when its input does."""
        self.run(f"mkfifo /tmp/hold; {command} < /tmp/hold > /tmp/said 2>&1 & "
                 "exec 9> /tmp/hold; rm /tmp/hold; sleep 2; kill -0 $!")

    def stop_client(self):
        self.run("exec 9>&-; wait; sleep 1")


class Rig(Watched, Vexpress):
    def __init__(self, system, panel, edit="", **options):
        super().__init__(system, panel, edit, **options)
        self.watch(panel)
        self.controller = "pl111_drm" if self.sheet.typical else (
            "simple-stn-pl111")

    def video(self):
        return pl111.video(self)

    def raster(self):
        if self.sheet.vcont_uv:
            return pl111.passive_raster(self)
        return super().raster()

    def ignore_spi(self):
        """Stop tracing SPI, whose bits would swamp a long run."""
        self.edges()
        self.sheet = replace(self.sheet, registers=())
        lines = " && ".join(f"gpio != {self.latch_base + LATCH.index(pin)}"
                            for pin in spi.LINES)
        self.run(f"echo '{lines}' > {TRACING}/events/gpio/gpio_value/filter")

    def start_modetest(self):
        """Show colour bars, and hold the device until stop_client()."""
        connector = re.search(r"^(\d+)\t\d+\tconnected",
                              self.run("modetest -M pl111 -c"), re.M)[1]
        self.start_client("modetest -M pl111 -s {}:{}x{}".format(
            connector, *self.sheet.pixels))

    def suspend(self):
        """Sleep for three seconds, until the clock's alarm."""
        self.run("echo +3 > /sys/class/rtc/rtc0/wakealarm && "
                 "echo freeze > /sys/power/state && sleep 1")
