# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,tcg043wqlbaann-gn50.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera TCG043WQLBAANN-GN50 4.3" 480x272 TFT panel

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  No input of this panel may be above VDD. On a board without signal isolation, VDD
  must therefore stay on, and DISP blanks the panel.

allOf:
  - $ref: kyo,panel-common.yaml#

properties:
  compatible:
    const: kyo,tcg043wqlbaann-gn50

  enable-gpios:
    maxItems: 1
    description: DISP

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
            default: 24

          pclk-sample:
            const: 0

    required:
      - endpoint

  backlight: true
  backlight-supply: true
  buffer-enable-gpios: true
  display-timings: true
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
        compatible = "kyo,tcg043wqlbaann-gn50";
        power-supply = <&lcd_vdd>;
        enable-gpios = <&gpio1 17 GPIO_ACTIVE_HIGH>;
        backlight = <&lcd_backlight>;
        pinctrl-names = "init", "default", "sleep";
        pinctrl-0 = <&lcd_pads_parked>;
        pinctrl-1 = <&lcd_pads_live>;
        pinctrl-2 = <&lcd_pads_parked>;

        port {
            endpoint {
                remote-endpoint = <&lcdc_out>;
            };
        };
    };
