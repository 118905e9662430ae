# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ti,am33xx-lcdc-stn.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI AM335x LCD controller in passive colour mode

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  The controller of "ti,am33xx-tilcdc", with a colour STN panel on LCD_DATA0 to
  LCD_DATA7. Its clock is that of the target module above it.

properties:
  compatible:
    const: ti,am33xx-lcdc-stn

  reg:
    maxItems: 1

  interrupts:
    maxItems: 1

  clocks:
    maxItems: 1

  clock-names:
    const: fck

  swap-red-blue:
    type: boolean
    description:
      The controller sends blue in red's place and red in blue's. Wiring cannot
      undo that, as each data line carries all three colours in turn.

  port:
    type: object
    description:
      A graph port with one endpoint. The graph's schema would not take the
      BeagleBone Black's, whose endpoint@0 has no reg.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

  blue-and-red-wiring:
    description:
      Ignored, as it is about a TFT's data lines; see swap-red-blue. An overlay
      cannot delete it from a board's tree.

required:
  - compatible
  - reg
  - interrupts

oneOf:
  - required: [ port ]
  - required: [ ports ]

additionalProperties: false

examples:
  - |
    lcd-controller@0 {
        compatible = "ti,am33xx-lcdc-stn";
        reg = <0x0 0x1000>;
        interrupts = <36>;

        port {
            endpoint {
                remote-endpoint = <&panel_in>;
            };
        };
    };
