# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,tcg035qvlpdann-gn50.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera TCG035QVLPDANN-GN50 3.5" 320x240 TFT panel

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  A parallel-RGB panel whose registers are written over SPI, in mode 0 or 3.
  Its ENAB pin must stay low.

allOf:
  - $ref: kyo,panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    const: kyo,tcg035qvlpdann-gn50

  reg:
    maxItems: 1

  spi-max-frequency:
    description: The panel takes at most 20 MHz, whatever the bus can do.

  spi-cpha: true
  spi-cpol: true
  spi-cs-high: false
  spi-lsb-first: false

  reset-gpios:
    maxItems: 1
    description: REST, active low

  kyo,spi-device-id:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Bit 2 of the byte that starts each SPI frame.
    enum: [0, 1]
    default: 0

  led-max-microamp:
    description:
      Current of one LED string at full brightness; 15000 is the rated one.
      Makes backlight-supply a current source that dims the backlight.
    minimum: 5000
    maximum: 30000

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
            enum: [0, 1]
            default: 1

    required:
      - endpoint

required:
  - reg

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "kyo,tcg035qvlpdann-gn50";
            reg = <0>;
            spi-max-frequency = <1000000>;
            spi-cpha;
            spi-cpol;
            power-supply = <&lcd_vdd>;
            reset-gpios = <&gpio1 17 GPIO_ACTIVE_LOW>;
            backlight = <&lcd_backlight>;

            port {
                endpoint {
                    remote-endpoint = <&lcdc_out>;
                    pclk-sample = <0>;
                };
            };
        };
    };
