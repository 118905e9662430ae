# SPDX-License-Identifier: GPL-2.0
"""Source for a clock, &lcd_clock, in place of the lab board's oscillator."""

NO_OSCILLATOR = '&oscclk1 { status = "disabled"; };'


def _fixed(label, name, hz):
    return f"""/ {{ {label}: clock-{name} {{ compatible = "fixed-clock";
        #clock-cells = <0>; clock-frequency = <{hz}>;
        clock-output-names = "{name}"; }}; }};"""


def fixed(hz):
    return NO_OSCILLATOR + _fixed("lcd_clock", "clcdclk", hz)


def _model(source_hz, multiplier, divider):
    """See lab/modules/clock-model.c."""
    return NO_OSCILLATOR + _fixed("lcd_source", "source", source_hz) + f"""
        / {{ lcd_clock: clock-model {{ compatible = "test,clock-model";
            #clock-cells = <0>; clocks = <&lcd_source>;
            max-multiplier = <{multiplier}>; max-divider = <{divider}>; }};
        }};"""


AM335X_DISPLAY_PLL = _model(24_000_000, 2047, 128)
IMX25_PER7_FROM_AHB = _model(133_000_000, 1, 64)
IMX25_PER7_FROM_UPLL = _model(240_000_000, 1, 64)
