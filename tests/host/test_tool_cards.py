# SPDX-License-Identifier: GPL-2.0
"""Cards as distributions and people make them, through the real U-Boot.

If the tool says "enabled", the tree that U-Boot passes on has the panel.
"""

import shutil

import pytest

from boards import ports
from bootfiles import (BLACK, KINDS, NEW, OLD, UENV, Beagle, Extlinux,
                       FlashKernel, PlainTree, Root, boot_script, holder,
                       package)
from lab.fdt import Tree
from lab.host import LabError, run
from tool import OnHost

pytestmark = pytest.mark.slow

COLIBRI = "imx6dl-colibri-eval-v3"
LOAD = "load ${devtype} ${devnum}"
START = f"""
{LOAD} ${{kernel_addr_r}} ${{prefix}}zImage
bootz ${{kernel_addr_r}} - ${{fdt_addr_r}}
"""
# In the manner of Armbian's: the file's variables override the script's.
ARMBIAN = f"""\
if {LOAD} ${{pxefile_addr_r}} ${{prefix}}armbianEnv.txt; then
    env import -t ${{pxefile_addr_r}} ${{filesize}}
fi
{LOAD} ${{fdt_addr_r}} ${{prefix}}dtb/${{fdtfile}}
fdt addr ${{fdt_addr_r}}
fdt resize 65536
for name in ${{user_overlays}}; do
    {LOAD} ${{fdtoverlay_addr_r}} ${{prefix}}overlay-user/${{name}}.dtbo
    fdt apply ${{fdtoverlay_addr_r}}
done{START}"""
UENVCMD = ("uenvcmd=load mmc 0:1 ${kernel_addr_r} zImage; load mmc 0:1 "
           "${fdt_addr_r} ${fdtfile}; bootz ${kernel_addr_r} - ${fdt_addr_r}")
# TI's U-Boots try this before anything else.
RUN_UENVCMD = {"bootcmd": "load mmc 0:1 ${loadaddr} uEnv.txt && env import -t "
               "${loadaddr} ${filesize} && run uenvcmd"}


def enabled(root, *words):
    """Enable, boot, disable. Returns the panel's node as it booted."""
    before = root.files()
    assert "tcg057vg is enabled." in root.run("enable", "tcg057vg", *words)
    assert root.panel() == "tcg057vg"
    root.run("disable")
    assert root.files() == before
    return ports.our_panel(Tree(root.tree))


def assert_does_not_boot(root):
    """The tool says so, and U-Boot agrees."""
    said = root.run("enable", "tcg057vg")
    assert "does not boot" in said and "enabled" not in said
    with pytest.raises(LabError):
        root.panel()


def own_tree(root):
    return root.trees.get(root.board, True, "&{/} { mine {}; };")


def armbian(make, text):
    root = make(Root)
    root.write("boot/zImage", "Linux")
    root.write("boot/boot.scr", boot_script(ARMBIAN))
    root.write(f"boot/dtb-{NEW}/{BLACK}.dtb", root.trees.get(BLACK, True))
    root.write(f"boot/dtb-{NEW}/mine.dtb", own_tree(root))
    (root.path / "boot/dtb").symlink_to(f"dtb-{NEW}")
    root.write("boot/armbianEnv.txt", text)
    return root


class TestWhatBoots(OnHost):
    @pytest.mark.parametrize("text, mine", [
        ("verbosity=1\n", False), ("fdtfile=mine.dtb", True),
        ("#fdtfile=mine.dtb\n", False),
        (f"fdtfile={BLACK}.dtb\n\nfdtfile=mine.dtb\n", True),
        ("  fdtfile=mine.dtb \n", True)])
    def test_armbian(self, make, text, mine):
        root = armbian(make, text)
        enabled(root)
        assert root.has("/mine") == mine

    def test_armbians_overlays_come_after_ours(self, make):
        root = armbian(make, "user_overlays=cape\n")
        overlay = "boot/overlay-user/cape.dtbo"
        root.write(overlay, root.trees.overlay(holder("cape", 0xa0))
                   .read_bytes())
        assert "P8_45" in root.refuses(4, "enable", "tcg057vg")
        root.write(overlay, root.trees.overlay(holder("cape", 0x78))
                   .read_bytes())
        enabled(root)
        assert root.has("/cape")

    @pytest.mark.parametrize("script, mine", [
        (f"{LOAD} ${{fdt_addr_r}} /boot/mine.dtb", True),
        (f"{LOAD} ${{fdt_addr_r}} ${{prefix}}mine.dtb", True),
        ('setenv fdtfile "mine.dtb"\n'
         f"{LOAD} ${{fdt_addr_r}} ${{prefix}}${{fdtfile}}", True),
        (f"{LOAD} ${{fdt_addr_r}} ${{prefix}}${{fdtfile}} || "
         f"{LOAD} ${{fdt_addr_r}} ${{prefix}}mine.dtb", False),
        (f"if false; then {LOAD} ${{fdt_addr_r}} /boot/other.dtb; else "
         f"{LOAD} ${{fdt_addr_r}} /boot/mine.dtb; fi", True)],
        ids=["path", "prefix", "setenv", "fallback", "two boards"])
    def test_a_script_that_names_its_tree(self, make, script, mine):
        root = make(PlainTree)
        root.write("boot/mine.dtb", own_tree(root))
        root.write("boot/other.dtb", root.trees.get("imx25-pdk"))
        root.write("boot/boot.scr", boot_script(script + START))
        enabled(root)
        assert root.has("/mine") == mine

    def test_a_script_that_overrides_the_environment(self, make):
        root = make(PlainTree)
        root.write("boot/green.dtb", root.trees.get("am335x-bonegreen"))
        root.write("boot/uboot.env", "\1\2\3\4a=b\0fdtfile=green.dtb\0\0")
        root.write("boot/boot.scr", boot_script(
            f"setenv fdtfile {BLACK}.dtb\n"
            f"{LOAD} ${{fdt_addr_r}} /boot/${{fdtfile}}{START}"))
        enabled(root)

    def test_a_script_with_a_directory_for_each_kernel(self, make):
        root = make(PlainTree)
        root.write(f"boot/dtbs/6.12/{BLACK}.dtb", own_tree(root))
        root.write("boot/boot.scr", boot_script(
            f"setenv v 6.12\n{LOAD} ${{fdt_addr_r}} "
            f"/boot/dtbs/${{v}}/${{fdtfile}}{START}"))
        enabled(root)
        assert root.has("/mine")

    @pytest.mark.parametrize("name, text", [
        ("boot.scr", f"load mmc 0:2 ${{fdt_addr_r}} elsewhere.dtb{START}"),
        ("boot.scr", f"{LOAD} ${{loadaddr}} zImage; bootz ${{loadaddr}}"),
        ("uEnv.txt", "fdtfile=${soc}-boneblack.dtb\n"),
        ("armbianEnv.txt", f"fdtfile={BLACK}.dtb\r\n")],
        ids=["another partition", "appended", "a variable", "crlf"])
    def test_a_script_whose_tree_cannot_be_told(self, make, name, text):
        root = make(PlainTree)
        root.write(f"boot/{name}", text)
        said = root.run("enable", "tcg057vg")
        assert "give --dtb" in said and "enabled" not in said

    @pytest.mark.parametrize("board, appended", [("imx53-qsb", True),
                                                 (BLACK, False)])
    def test_debians_own_list_for_flash_kernel(self, make, board, appended):
        root = make(FlashKernel, board=board)
        place = "usr/share/flash-kernel/db"
        shutil.copytree(package("flash-kernel") / place, root.path / place)
        said = root.run("enable", "tcg057vg")
        assert ("run 'flash-kernel' too" in said) == appended
        assert ("enabled" in said) != appended

    def test_a_users_tree_in_a_directory_of_our_name(self, make):
        root = make(PlainTree)
        root.write("boot/kyocera-panel/mine.dtb", own_tree(root))
        root.write("boot/boot.scr", boot_script(
            f"{LOAD} ${{fdt_addr_r}} /boot/kyocera-panel/mine.dtb{START}"))
        enabled(root)

    def test_the_emmc_that_u_boot_adds_by_itself(self, make):
        root = make(Beagle)
        tree = root.trees.get("am335x-bonegreen", True,
                              '&mmc2 { status = "disabled"; };')
        root.write(f"boot/dtbs/{OLD}/{BLACK}-uboot.dtb", tree)
        root.write("lib/firmware/BB-BONE-eMMC1-01-00A0.dtbo", root.trees
                   .overlay('&mmc2 { status = "okay"; };').read_bytes())
        words = "enable", "tcg043wq", "disp-gpio=GPIO1_6"
        assert "/mmc@0, and /panel-kyocera needs" in root.refuses(4, *words)

        root.write("boot/mine.dtb", tree)
        enabled(root, "--dtb", "/boot/mine.dtb")
        assert Tree(root.tree).labels["mmc2"].enabled
        root.write(root.conf, f"{UENV}disable_uboot_overlay_emmc=1\n")
        root.run(*words)

    def test_a_tree_that_only_the_user_knows(self, make):
        root = make(PlainTree)
        root.write("boot/trees/a b.dtb", own_tree(root))
        root.write("boot/boot.scr", boot_script(
            f"{LOAD} ${{fdt_addr_r}} '/boot/trees/a b.dtb'{START}"))
        enabled(root, "--dtb", "/boot/trees/a b.dtb")
        root.run("enable", "tcg057vg", "--dtb", "sd card/boot/trees/a b.dtb")
        root.write("boot/trees/a b.dtb", own_tree(root))
        assert "have lost tcg057vg" in root.run("status")
        root.run("refresh")
        assert root.panel() == "tcg057vg"

    @pytest.mark.parametrize("env", [{}, RUN_UENVCMD], ids=["mainline", "ti"])
    def test_buildroots_beaglebone(self, make, env):
        root = make(Root)
        root.partition, root.u_boot_env = "boot", lambda: env
        root.write("boot/zImage", "Linux")
        root.write(f"boot/{BLACK}.dtb", root.trees.get(BLACK))
        root.write("boot/uEnv.txt", UENVCMD)
        root.write("boot/extlinux/extlinux.conf",
                   "label one\n kernel /zImage\n fdtdir /\n")
        root.run("enable", "tcg043wq")
        root.run("enable", "tcg104vg")
        assert root.panel() == "tcg104vg"
        root.run("disable")
        enabled(root)

    @pytest.mark.parametrize("ti", [False, True])
    def test_uname_r_beside_extlinux(self, make, ti):
        root = make(Beagle)
        root.write("boot/extlinux/extlinux.conf", f"label one\n linux /boot/"
                   f"vmlinuz-{OLD}\n fdtdir /boot/dtbs/{OLD}\n")
        if not ti:
            root.u_boot_env = dict
        enabled(root)

    def test_uenvcmd_beside_uname_r(self, make):
        root = make(Beagle)
        root.write(root.conf, f"{UENV}uenvcmd=run mine\n")
        said = root.run("-n", "enable", "tcg057vg")
        assert "cannot tell which DTB the uenvcmd" in said
        assert "\n    +disable_uboot_overlay_video=1\n" in said

    def test_two_extlinux_confs(self, make):
        root = make(Extlinux)
        root.write("extlinux/extlinux.conf", root.read(root.conf))
        enabled(root)

    @pytest.mark.parametrize("kind, name, text", [
        (Beagle, "uEnv.txt", "uenvcmd=run mine\n"),
        (Extlinux, "boot.scr", "script"),
        (Extlinux, "boot/uEnv.txt", "uname_r=gone\n")])
    def test_a_rival_that_cannot_be_served(self, make, kind, name, text):
        root = make(kind)
        root.write(name, text)
        said = root.run("enable", "tcg057vg")
        assert f"/{name}" in said and "may boot without" in said
        assert "enabled" not in said
        assert root.read(name).decode() == text

    @pytest.mark.parametrize("place", ["", "ti/omap/"])
    def test_an_fdtdir_with_an_old_copy(self, make, place):
        root = make(Extlinux)
        trees = root.path / f"usr/lib/linux-image-{OLD}"
        shutil.rmtree(trees)
        root.write(f"{trees}/backup/{BLACK}.dtb", own_tree(root))
        assert "has no am335x" in root.refuses(3, "enable", "tcg057vg")
        root.write(f"{trees}/{place}{BLACK}.dtb", root.trees.get(BLACK))
        enabled(root)
        assert not root.has("/mine")

    @pytest.mark.parametrize("kind", [PlainTree, Extlinux])
    def test_yoctos_fit_image(self, make, kind):
        root = make(kind)
        run("mkimage", "-f", "auto", "-A", "arm", "-T", "kernel", "-d",
            root.tree, "-b", root.tree, root.path / "boot/fitImage")
        if kind is PlainTree:
            said = root.run("-n", "enable", "tcg057vg")
            assert "if U-Boot boots it and not zImage" in said
            (root.path / "boot/zImage").unlink()
        else:
            root.write(root.conf, "label yocto\n kernel ../fitImage#conf-1\n")
        for board in (BLACK, *[COLIBRI] * (kind is PlainTree)):
            assert "'kyocera-panel apply'" in root.refuses(
                3, "--board", board, "enable", "tcg057vg")

    @pytest.mark.parametrize("key, place", [
        ("uboot_overlay_addr0", ""), ("uboot_overlay_addr5", "overlays/"),
        ("uboot_overlay_pru_add", "overlays/"), ("dtb_overlay", "")])
    def test_a_neighbour_that_takes_our_pwm(self, make, key, place):
        """Before ours, its pads would be lost; after ours, it would clash."""
        root = make(Beagle)
        root.write(f"boot/dtbs/{OLD}/{place}pwm.dtbo", root.trees.overlay("""
            &am33xx_pinmux { both: both {
                pinctrl-single,pins = <0x48 0 6 0x4c 0 6>; }; };
            &epwmss1 { status = "okay"; };
            &ehrpwm1 { status = "okay"; pinctrl-names = "default";
                pinctrl-0 = <&both>; };""").read_bytes())
        root.write(root.conf, f"{UENV}{key}=pwm.dtbo\n")
        assert "P9_16" in root.refuses(4, "enable", "tcg057vg")

    def test_a_neighbour_that_does_not_apply(self, make):
        root = make(Beagle)
        root.write("lib/firmware/misfit.dtbo",
                   root.trees.overlay("&no_such { a; };").read_bytes())
        lines = f"uname_r={OLD}\nuboot_overlay_addr4=misfit.dtbo\n"
        root.write(root.conf, lines)
        enabled(root)
        root.write(root.conf, f"{lines}enable_uboot_overlays=1\n")
        assert_does_not_boot(root)

    def test_a_neighbour_that_applies_only_to_another_kernel(self, make):
        root = make(Beagle)
        root.add_kernel(NEW, "&{/} { newer: newer {}; };")
        root.write("lib/firmware/misfit.dtbo",
                   root.trees.overlay("&newer { a; };").read_bytes())
        root.write(root.conf, f"{UENV}uboot_overlay_addr4=misfit.dtbo\n")
        assert_does_not_boot(root)

    def test_a_rival_that_no_longer_fits(self, make):
        root = make(Extlinux)
        root.write("boot/mine.dtb", own_tree(root))
        root.write("boot/firmware/extlinux/extlinux.conf", "label one\n linux "
                   f"/boot/vmlinuz-{OLD}\n fdt /boot/mine.dtb\n")
        root.run("enable", "tcg057vg")
        root.write("boot/mine.dtb",
                   root.trees.get(BLACK, True, holder("clash", 0xa8)))
        status, said = root.attempt("refresh")
        assert status == 4 and "will boot without" in said
        assert root.panel() is None

    @pytest.mark.parametrize("kind, harmless, overriding", [
        (Beagle, b"enable_uboot_overlays=1\n", b"enable_uboot_overlays=\n"),
        (Beagle, b"#uboot_overlay_addr7=x\n", b"uboot_overlay_addr7=\n"),
        (Extlinux, b"default main\n", b"default rescue\n")],
        ids=["overlays off", "slot", "default entry"])
    def test_a_later_line_that_overrides_ours(self, make, kind, harmless,
                                              overriding):
        root = make(kind)
        root.run("enable", "tcg057vg")
        for line, panel in ((harmless, "tcg057vg"), (overriding, None)):
            root.write(root.conf, root.read(root.conf) + line)
            assert root.panel() == panel
            assert ("have lost" in root.run("status")) == (panel is None)
        root.run("refresh")
        assert root.panel() == "tcg057vg"
        assert "have lost" not in root.run("status")

    def test_the_user_fills_a_slot_later(self, make):
        root = make(Beagle)
        root.run("enable", "tcg057vg")
        root.write("lib/firmware/cape.dtbo",
                   root.trees.overlay(holder("cape", 0x78)).read_bytes())
        root.write(root.conf, root.read(root.conf).replace(
            b"#uboot_overlay_addr4=<file4>", b"uboot_overlay_addr4=cape"))
        assert root.panel() == "tcg057vg" and root.has("/cape")

    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_a_huge_file(self, make, kind):
        root = make(kind)
        root.write(root.conf, root.read(root.conf) + b"# a line\n" * 250_000)
        assert "larger than 256 KiB" in root.refuses(3, "enable", "tcg057vg")


class TestKernelsAndBoards(OnHost):
    @pytest.mark.parametrize("kind", KINDS)
    def test_a_kernel_that_is_too_old(self, make, kind):
        root = make(kind)
        for path in sorted(root.path.rglob(f"*{OLD}*"), reverse=True):
            path.rename(path.with_name(path.name.replace("6.1.", "5.10.")))
        if kind in (Beagle, Extlinux):
            root.write(root.conf,
                       root.read(root.conf).replace(b"6.1.", b"5.10."))
        root.write("lib/modules/5.10.0-9-armmp/modules.dep", "")
        assert "need 6.1 or later" in root.refuses(4, "enable", "tcg057vg")

    def test_a_kernel_without_the_controllers_driver(self, make):
        root = make(Extlinux, board="imx6ul-14x14-evk")
        root.write(f"boot/config-{OLD}", "CONFIG_FB_MXS=y\n")
        assert "without CONFIG_DRM_MXSFB" in root.run("enable", "tcg057vg")
        root.write(f"boot/config-{OLD}", "CONFIG_DRM_MXSFB=m\n")
        assert "kyocera-panel: " not in root.run("enable", "tcg057vg")

    def test_another_board_than_the_running_one(self, make):
        root = make(PlainTree, board="am335x-bonegreen")
        root.write("proc/device-tree/compatible",
                   "ti,am335x-bone-green-wireless\0ti,am335x-bone-green\0")
        said = root.run("--board", root.board, "enable", "tcg057vg")
        assert "the running board is" in said and "enabled" not in said

    @pytest.mark.parametrize("kind", [Extlinux, FlashKernel, PlainTree])
    def test_a_board_that_has_no_overlay(self, make, kind):
        root = make(kind, board=COLIBRI)
        for tree in list(root.path.rglob(f"{COLIBRI}.dtb")):
            tree.with_name("imx25-pdk.dtb").write_bytes(
                root.trees.get("imx25-pdk"))
        assert enabled(root, "rotation=180").cells("rotation") == [180]

    def test_an_unknown_board_among_several(self, make):
        root = make(PlainTree, board=COLIBRI)
        root.write("boot/twin.dtb", root.trees.get(COLIBRI))
        assert f"{COLIBRI} twin" in root.refuses(3, "enable", "tcg057vg")
        enabled(root, "--board", COLIBRI)

    def test_an_adopted_board_under_beagleboards_u_boot(self, make):
        root = make(Beagle, board="am335x-evmsk")
        for file in root.path.rglob("*-uboot*.dtb"):
            file.unlink()
        root.write(root.conf, f"uname_r={OLD}\nenable_uboot_overlays=1\n")
        enabled(root)


class TestStoredSettings(OnHost):
    @pytest.mark.parametrize("kind", KINDS)
    def test_they_survive_a_kernel_update(self, make, kind):
        root = make(kind)
        root.run("enable", "tcg057vg", "rotation=180", "rl-gpio=P9_12,low")
        if kind is PlainTree:
            root.write(f"boot/{BLACK}.dtb", root.trees.get(BLACK))
        else:
            root.add_kernel(NEW)
        root.run("refresh", NEW)
        assert root.panel() == "tcg057vg"
        node = ports.our_panel(Tree(root.tree))
        assert node.cells("rotation") == [180]
        assert node.cells("rl-gpios")[1:] == [28, 1]
        assert "settings  rotation=180 rl-gpio=P9_12,low\n" in root.run(
            "status")
        assert "again: rl-gpio=P9_12,low\n" in root.run(
            "enable", "tcg057vg", "rotation=90")

    @pytest.mark.parametrize("kind", [Beagle, PlainTree])
    def test_so_does_an_overlay_of_the_users(self, make, trees, kind):
        root = make(kind, board="am335x-bonegreen")
        before = root.files()
        mine = shutil.copy(trees.overlay("template-tcg057vg"),
                           root.path.parent / "my overlay.dtbo")
        root.run("enable", "tcg057vg", "--overlay", mine)
        mine.unlink()
        assert root.run("refresh") == ""
        assert root.panel() == "tcg057vg"
        assert "buffer-enable-gpios" in ports.our_panel(
            Tree(root.tree)).properties
        root.run("disable")
        assert root.files() == before

    def test_a_dtb_of_the_users_choice_follows_the_kernel(self, make):
        root = make(Beagle)
        root.write(f"boot/dtbs/{OLD}/mine.dtb", root.trees.get(BLACK))
        root.run("enable", "tcg057vg", "--dtb", f"/boot/dtbs/{OLD}/mine.dtb")
        root.add_kernel(NEW)
        root.write(f"boot/dtbs/{NEW}/mine.dtb", own_tree(root))
        root.run("refresh", NEW)
        assert root.panel() == "tcg057vg" and root.has("/mine")

    def test_status(self, make):
        root = make(Extlinux)
        lines = ["panel     none", "settings  none",
                 f"board     TI AM335x BeagleBone Black ({BLACK}.dtb)",
                 "boot      /boot/extlinux/extlinux.conf"]
        assert root.refuses(0, "status").splitlines() == lines
        root.run("enable", "tcg057vg")
        assert root.refuses(0, "status").splitlines() == [
            "panel     tcg057vg", *lines[1:]]

    def test_a_level_that_was_saved_on_the_old_scale(self, make):
        """The EVK's own backlight has levels 0 to 7, and ours 0 to 100."""
        root = make(PlainTree, board="imx6ul-14x14-evk")
        saved = ("var/lib/systemd/backlight/"
                 "platform-backlight-display:backlight:backlight-display")
        root.write(saved, "6\n")
        before = root.files()
        root.run("enable", "tcg043wq")
        assert int(root.read(saved)) > 50
        root.write(saved, "33\n")
        root.run("refresh")
        assert "already" in root.run("enable", "tcg043wq")
        assert root.read(saved) == b"33\n"
        root.run("enable", "tcg043wq", "brightness=70")
        assert root.read(saved) == b"70\n"
        root.run("disable")
        assert root.files() == before
