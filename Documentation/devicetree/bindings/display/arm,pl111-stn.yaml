# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/arm,pl111-stn.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Arm PrimeCell PL111 in passive colour mode

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  The controller of "arm,pl111", with a colour STN panel on CLD0 to CLD7. The
  node is not an "arm,primecell", or the TFT driver would take it by its ID.

properties:
  compatible:
    const: arm,pl111-stn

  reg:
    maxItems: 1

  interrupts:
    maxItems: 1

  interrupt-names:
    const: combined

  clocks:
    maxItems: 2

  clock-names:
    items:
      - const: clcdclk
      - const: apb_pclk

  swap-red-blue:
    type: boolean
    description:
      The controller sends blue in red's place and red in blue's. Wiring cannot
      undo that, as each data line carries all three colours in turn.

  port:
    $ref: /schemas/graph.yaml#/$defs/port-base
    unevaluatedProperties: false

    properties:
      endpoint:
        $ref: /schemas/graph.yaml#/$defs/endpoint-base
        unevaluatedProperties: false

        properties:
          arm,pl11x,tft-r0g0b0-pads:
            $ref: /schemas/types.yaml#/definitions/uint32-array
            description: Ignored, like max-memory-bandwidth.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

  max-memory-bandwidth:
    description: Ignored. An overlay cannot delete it from a board's tree.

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
    lcd-controller@10020000 {
        compatible = "arm,pl111-stn";
        reg = <0x10020000 0x1000>;
        interrupts = <0 44 4>;
        clocks = <&oscclk1>, <&oscclk2>;
        clock-names = "clcdclk", "apb_pclk";

        port {
            endpoint {
                remote-endpoint = <&panel_in>;
            };
        };
    };
