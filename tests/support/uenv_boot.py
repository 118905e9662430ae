# SPDX-License-Identifier: GPL-2.0
"""A U-Boot environment that boots from /boot/uEnv.txt as BeagleBoard's does.

Debian's U-Boot knows nothing of uname_r. These commands follow the search
order of BeagleBoard's 2022.04; U-Boot itself parses, loads and merges.
Values are expanded without quotes, as there, so blanks after them do no harm.
Capes, and the overlays for the eMMC and the ADC, are left out.
"""

HDMI_OVERLAY = "BB-HDMI-TDA998x-00A0.dtbo"

TREE_DIRECTORIES = (
    "/boot/dtbs/${uname_r}", "/usr/lib/linux-image-${uname_r}",
    "/lib/firmware/${uname_r}/device-tree", "/boot/dtb-${uname_r}",
    "/boot/dtbs", "/boot/dtb", "/boot")
OVERLAY_PATHS = ("${fdtdir}/${dtbo}", "${fdtdir}/overlays/${dtbo}",
                 "/lib/firmware/${dtbo}", "${dtbo}")
# In the order of loading: the variable that names an overlay, and the one that
# turns it off.
OVERLAYS = (
    *((f"uboot_overlay_addr{n}", f"disable_uboot_overlay_addr{n}")
      for n in range(4)),
    *((f"uboot_overlay_addr{n}", None) for n in range(4, 8)),
    ("uboot_video", "disable_uboot_overlay_video"),
    ("uboot_overlay_pru", None), ("uboot_overlay_pru_add", None),
    ("dtb_overlay", None))


def _first(*choices):
    """A command that runs the first (condition, action) that holds."""
    return "if " + "; elif ".join(f"{condition}; then {action}"
                                  for condition, action in choices) + "; fi"


def _is_set(name):
    return f"test -n ${{{name}}}"


def _exists(path):
    return f"test -e mmc 0:1 {path}"


def _overlay(name, switch):
    return _first(*[(_is_set(switch), "true")] * bool(switch),
                  (_is_set(name), f"setenv dtbo ${{{name}}}; run add_dtbo"))


def _base(name):
    return (_exists(f"${{fdtdir}}/${{{name}}}"), f"setenv fdtfile ${{{name}}}")


def environment(board):
    universal, take_universal = _base("uboot_base_dtb_univ")
    return {
        "uboot_base_dtb": f"{board}-uboot.dtb",
        "uboot_base_dtb_univ": f"{board}-uboot-univ.dtb",
        "uboot_video": HDMI_OVERLAY,
        "bootcmd":
            "load mmc 0:1 ${loadaddr} /boot/uEnv.txt"
            " && env import -t ${loadaddr} ${filesize}"
            " && load mmc 0:1 ${loadaddr} /boot/vmlinuz-${uname_r}"
            " && run start",
        "start": "; ".join((
            _first((_is_set("dtb"), "setenv fdtfile ${dtb}")),
            f"setenv fdtdir {TREE_DIRECTORIES[0]}",
            _first((_is_set("enable_uboot_overlays"), "run choose_base")),
            "run find_tree",
            "load mmc 0:1 ${fdt_addr_r} ${fdtdir}/${fdtfile}",
            _first((_is_set("enable_uboot_overlays"), "run add_overlays")),
            "bootz ${loadaddr} - ${fdt_addr_r}")),
        "choose_base": _first(
            (f"{_is_set('enable_uboot_cape_universal')} && {universal}",
             take_universal), _base("uboot_base_dtb")),
        "find_tree": _first(*(
            (f"setenv fdtdir {path}; {_exists('${fdtdir}/${fdtfile}')}",
             "true") for path in TREE_DIRECTORIES)),
        "add_overlays": "; ".join(_overlay(*names) for names in OVERLAYS),
        "add_dtbo": _first(*(
            (_exists(path),
             f"load mmc 0:1 ${{fdtoverlay_addr_r}} {path}; run merge_dtbo")
            for path in OVERLAY_PATHS)),
        "merge_dtbo": "fdt addr ${fdt_addr_r}; fdt resize 0x60000; "
                      "fdt apply ${fdtoverlay_addr_r}",
    }
