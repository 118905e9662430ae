# SPDX-License-Identifier: GPL-2.0
"""The datasheet monitor: holds what a panel's pins saw against its datasheet.

It shares no code and no table with the drivers. Each check returns a list of
breaches in words, which is empty if all is well.
"""
