# SPDX-License-Identifier: GPL-2.0
"""The QEMU lab: builds a kernel and the drivers, boots them, records pins."""
