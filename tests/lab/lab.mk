# SPDX-License-Identifier: GPL-2.0
# The targets that run in QEMU.

# The lab needs Debian's Python modules, whatever comes first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
KERNEL ?= 6.12
LAB = PYTHONPATH=tests:tests/support KERNEL='$(KERNEL)' DEBUG='$(DEBUG)' $(PYTHON)

.PHONY: demo bench test test-debug test-packages faults

demo:
	@tests/lab/packages.sh demo
	@$(LAB) -m lab.demo $(PANEL)

bench:
	@tests/lab/packages.sh demo
	@$(LAB) tests/bench.py

test-packages:
	@tests/lab/packages.sh demo test

test: test-packages
	@$(LAB) -m lab.build
	@$(if $(filter newest,$(KERNEL))$(DEBUG),:,KERNEL=6.1 PYTHONPATH=tests $(PYTHON) -m lab.build)
	@$(LAB) tests/run.py $(TESTS) $(PYTEST)

# What could leak, race or use freed memory
DEBUG_TESTS := kunit life_cycle removal boot_loader stn stn_controllers stn_faults

test-debug:
	@$(MAKE) --no-print-directory test DEBUG=1 \
		TESTS='$(DEBUG_TESTS:%=tests/system/test_%.py)'

faults: test-packages
	@$(LAB) tests/support/faults/run.py $(FAULTS)
