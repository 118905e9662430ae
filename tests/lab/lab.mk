# SPDX-License-Identifier: GPL-2.0
# The targets that run in QEMU.

# The lab needs Debian's Python modules, whatever comes first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
KERNEL ?= 6.12
LAB = PYTHONPATH=tests:tests/support KERNEL='$(KERNEL)' DEBUG='$(DEBUG)' $(PYTHON)

.PHONY: demo bench kunit check test test-soak test-debug test-packages test-system \
	faults tables

# Unless the user names a kernel, the demo takes Debian's and builds none.
demo: demo-kernel = $(if $(filter file,$(origin KERNEL)),,$(KERNEL))
demo:
	@tests/lab/packages.sh demo $(if $(demo-kernel)$(DEBUG),kernel)
	@PYTHONPATH=tests KERNEL='$(demo-kernel)' DEBUG='$(DEBUG)' BOARD='$(BOARD)' \
		$(PYTHON) -m lab.demo $(PANEL)

bench: test-packages
	@$(LAB) tests/bench.py

test-packages:
	@tests/lab/packages.sh demo kernel test

# 'make test' also builds, runs KUnit and shows each panel on the oldest kernel.
oldest = $(if $(filter 6.1 newest,$(KERNEL))$(DEBUG),,6.1)

test-system: test-packages
	@$(LAB) -m lab.build

test: test-system
	@$(if $(oldest),KERNEL=$(oldest) PYTHONPATH=tests $(PYTHON) -m lab.build)
	@$(if $(DEBUG),,$(LAB) -m lab.build debian)
	@OLDEST=$(oldest) $(LAB) tests/run.py $(TESTS) $(PYTEST)

kunit: test-system
	@$(LAB) tests/run.py tests/system/test_kunit.py $(PYTEST)

EVERYDAY_TESTS := tests/system/test_kunit.py tests/system/test_stn.py::test_picture \
	tests/system/test_picture.py::test_cold_boot_shows_the_card_and_modetest_its_bars \
	tests/host

check: test-system
	@$(LAB) tests/run.py -m 'not slow' $(EVERYDAY_TESTS) $(PYTEST)

test-soak: test-system
	@$(LAB) tests/run.py tests/soak $(PYTEST)

# What could leak, race or use freed memory
DEBUG_TESTS := kunit life_cycle removal removal_soc boot_loader stn \
	stn_controllers stn_faults

test-debug:
	@$(MAKE) --no-print-directory test DEBUG=1 \
		TESTS='$(DEBUG_TESTS:%=tests/system/test_%.py)'

tables:
	@tests/lab/packages.sh demo
	@$(LAB) -m boards.tables
	@$(LAB) tests/support/card-faults.py

faults: test-packages
	@$(LAB) tests/support/faults/run.py $(FAULTS)
