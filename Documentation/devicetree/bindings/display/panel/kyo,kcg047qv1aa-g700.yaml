# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,kcg047qv1aa-g700.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera KCG047QV1AA-G700 4.7" 320x240 colour STN panel

maintainers:
  - Kyocera panel driver maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  A passive panel with an 8-bit bus, for a controller in its STN mode. VCONT
  damages it unless VDD is stable and the signals run.

allOf:
  - $ref: kyo,panel-common.yaml#

properties:
  compatible:
    const: kyo,kcg047qv1aa-g700

  enable-gpios:
    maxItems: 1
    description: DISP

  vcont-supply:
    description:
      VCONT, the contrast voltage. It must be possible to switch it off, so it
      can be neither always on nor shared.

  kyo,vcont-microvolt:
    description: This unit's VCONT.
    minimum: 800000
    maximum: 2800000
    default: 1800000

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: '#/properties/port'

    required:
      - port@0

  port:
    $ref: /schemas/graph.yaml#/properties/port

  backlight: true
  backlight-supply: true
  buffer-enable-gpios: true
  power-supply: true
  rotation: true

required:
  - vcont-supply

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,kcg047qv1aa-g700";
        power-supply = <&lcd_vdd>;
        vcont-supply = <&lcd_vcont>;
        kyo,vcont-microvolt = <1850000>;
        enable-gpios = <&gpio1 17 GPIO_ACTIVE_HIGH>;
        backlight-supply = <&inverter>;

        port {
            endpoint {
                remote-endpoint = <&lcdc_out>;
            };
        };
    };
