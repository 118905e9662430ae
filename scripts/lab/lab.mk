# SPDX-License-Identifier: GPL-2.0
# The targets that run in QEMU.

# The lab needs Debian's Python modules, whatever comes first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
KERNEL ?= 6.12
LAB := PYTHONPATH=scripts:tests KERNEL='$(KERNEL)' DEBUG='$(DEBUG)' $(PYTHON)

.PHONY: demo test test-packages

demo:
	@scripts/lab/packages.sh demo
	@$(LAB) -m lab.demo $(PANEL)

test-packages:
	@scripts/lab/packages.sh $(notdir $(wildcard scripts/lab/packages/*))

test: test-packages
	@$(LAB) -m lab.build
	@KERNEL=6.1 PYTHONPATH=scripts $(PYTHON) -m lab.build
	@$(LAB) tests/run.py $(PYTEST)
