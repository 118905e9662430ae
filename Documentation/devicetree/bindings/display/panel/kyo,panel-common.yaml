# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,panel-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of Kyocera parallel-bus panels

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description: |
  A display controller starts its signals before the panel has power. A board
  keeps them off the unpowered panel with one or both of:

  - the pad multiplexer. The LCD pads then belong to the panel's node, with the
    states "default" and "sleep", of which the second holds them low. An "init"
    state like "sleep" also keeps them low until the driver has probed.
  - a bus buffer, whose enable line is buffer-enable-gpios.

  A supply or a pin that the board straps is left out.

# Not panel-common.yaml as a whole, which allows an endpoint no properties.
properties:
  power-supply:
    description: VDD

  backlight:
    $ref: panel-common.yaml#/properties/backlight

  rotation:
    $ref: panel-common.yaml#/properties/rotation

  panel-timing:
    $ref: panel-timing.yaml#

  display-timings:
    $ref: display-timings.yaml#

  enable-gpios:
    maxItems: 1
    description:
      DISP. For a panel without that pin, the board's display enable, which is
      active from after VDD comes on until before it goes off.

  kyo,hsync-inverted:
    type: boolean
    description: The board has an inverter in the HSYNC line.

  backlight-supply:
    description:
      Switches the backlight, on a board that has no backlight device.

  buffer-enable-gpios:
    maxItems: 1
    description: Lets the signals through to the panel when active.

  pinctrl-names:
    oneOf:
      - const: default
      - items:
          - const: default
          - const: sleep
      - minItems: 3
        maxItems: 3
        items:
          enum: [init, default, sleep]

required:
  - compatible

oneOf:
  - required: [port]
  - required: [ports]

dependentSchemas:
  backlight:
    properties:
      backlight-supply: false

dependencies:
  led-max-microamp: [backlight-supply]

additionalProperties: true
