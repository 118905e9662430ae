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
  keeps them off the unpowered panel with a gate, which is one or both of:

  - the pad multiplexer. The LCD pads then belong to the panel's node, with the
    states "init", "default" and "sleep", of which the first and the last hold
    them low.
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

  backlight-supply:
    description:
      Switches the light, on a board that has no backlight device for it.

  buffer-enable-gpios:
    maxItems: 1
    description: Lets the signals through to the panel when active.

  pinctrl-names:
    oneOf:
      - const: default
      - minItems: 3
        maxItems: 3
        items:
          enum: [init, default, sleep]

required:
  - compatible
  - port

dependentSchemas:
  backlight:
    properties:
      backlight-supply: false

dependencies:
  led-max-microamp: [backlight-supply]

additionalProperties: true
