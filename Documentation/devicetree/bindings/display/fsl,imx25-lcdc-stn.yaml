# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/fsl,imx25-lcdc-stn.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Freescale i.MX25 LCD controller in passive colour mode

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  The controller of "fsl,imx25-fb", with a colour STN panel on LD0 to LD7.

properties:
  compatible:
    const: fsl,imx25-lcdc-stn

  reg:
    maxItems: 1

  interrupts:
    maxItems: 1

  clocks:
    maxItems: 3

  clock-names:
    items:
      - const: ipg
      - const: ahb
      - const: per

  swap-red-blue:
    type: boolean
    description:
      The controller sends blue in red's place and red in blue's. Wiring cannot
      undo that, as each data line carries all three colours in turn.

  port:
    $ref: /schemas/graph.yaml#/properties/port

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

patternProperties:
  "^(display|fsl,(dmacr|lpccr|lscr1))$":
    description: Ignored. An overlay cannot delete them from a board's tree.

required:
  - compatible
  - reg
  - interrupts
  - clocks
  - clock-names

oneOf:
  - required: [ port ]
  - required: [ ports ]

additionalProperties: false

examples:
  - |
    lcd-controller@53fbc000 {
        compatible = "fsl,imx25-lcdc-stn";
        reg = <0x53fbc000 0x4000>;
        interrupts = <39>;
        clocks = <&clks 103>, <&clks 66>, <&clks 49>;
        clock-names = "ipg", "ahb", "per";

        port {
            endpoint {
                remote-endpoint = <&panel_in>;
            };
        };
    };
