# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,tcg057vglcs-h50.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera 640x480 TFT panels with an 18-bit bus

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

allOf:
  - $ref: kyo,panel-common.yaml#

properties:
  compatible:
    enum:
      - kyo,tcg057vglcs-h50
      - kyo,tcg104vglabann-an50

  rl-gpios:
    maxItems: 1
    description: R/L. Active is the pin's "H", which scans from right to left.

  ud-gpios:
    maxItems: 1
    description: U/D. Active is the pin's "H", which scans from top to bottom.

  led-max-microamp:
    description:
      Current of one LED string at full brightness; 60000 is the rated one.
      Makes backlight-supply a current source that dims the backlight.
    minimum: 15000
    maximum: 100000

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: '#/properties/port'

    required:
      - port@0

  port:
    $ref: /schemas/graph.yaml#/$defs/port-base
    unevaluatedProperties: false

    properties:
      endpoint:
        $ref: /schemas/media/video-interfaces.yaml#
        unevaluatedProperties: false

        properties:
          bus-width:
            description: Data lines on the controller's side.
            enum: [16, 18, 24]
            default: 18

          pclk-sample:
            const: 0

    required:
      - endpoint

  backlight: true
  backlight-supply: true
  buffer-enable-gpios: true
  display-timings: true
  enable-gpios: true
  panel-timing: true
  power-supply: true
  rotation: true

  kyo,hsync-inverted:
    type: boolean
    description: See kyo,panel-common.yaml.

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,tcg057vglcs-h50";
        power-supply = <&lcd_vdd>;
        buffer-enable-gpios = <&gpio1 16 GPIO_ACTIVE_LOW>;
        rl-gpios = <&gpio1 17 GPIO_ACTIVE_HIGH>;
        ud-gpios = <&gpio1 18 GPIO_ACTIVE_HIGH>;
        backlight-supply = <&led_current>;
        led-max-microamp = <60000>;
        rotation = <180>;

        port {
            endpoint {
                remote-endpoint = <&lcdc_out>;
                bus-width = <24>;
            };
        };
    };
