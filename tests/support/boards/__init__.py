# SPDX-License-Identifier: GPL-2.0
"""The boards as their merged device trees describe them."""
