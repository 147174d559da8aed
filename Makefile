# Each target sets up what it needs in .venv. Choose the interpreter with PYTHON=python3.13.
PYTHON ?= python3
VENV ?= .venv
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := $(VENV)/$(SCRIPTS)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
OSRM := $(VENV)/osrm/osrm
LOWEST ?= $(VENV)/lowest

.PHONY: run test test-lowest lint check osrm screenshot wheel

# The console on the demo day, or any command: make run ARGS="solve orders.xlsx"
run: $(VENV)/installed-run
	@$(BIN)/routedesk $(ARGS)

test: $(VENV)/installed-test
	$(if $(wildcard $(OSRM)),OSRM_HOME="$(abspath $(OSRM))") $(BIN)/python -m pytest $(ARGS)

# The tests with each direct dependency at the lowest version that pyproject.toml allows.
test-lowest: $(VENV)/pyvenv.cfg
	$(INSTALL) uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --editable ".[test]"
	ROUTEDESK_CACHE="$(abspath $(LOWEST))/cache" $(LOWEST)/$(SCRIPTS)/python -m pytest $(ARGS)

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: lint test

# OSRM, for --map and `make test`. Its wheels are for Python 3.12 and later, but only
# their programs are used, so they serve under any interpreter.
osrm: $(VENV)/installed-osrm $(VENV)/installed-maps

screenshot: $(VENV)/installed-run
	$(BIN)/python docs/screenshot.py

wheel: $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir dist .

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("routedesk needs Python 3.11 or later; name one, as in: make PYTHON=python3.13")'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/installed-run: pyproject.toml constraints.txt | $(VENV)/pyvenv.cfg
	@echo "Installing routedesk into $(VENV)" >&2
	@$(INSTALL) --editable .
	@$(BIN)/python -m compileall -q engine tui instances
	@touch $@

# After the plain install, so that two installs never run at once under make -j.
$(VENV)/installed-test: $(VENV)/installed-run
	$(INSTALL) --editable ".[test]"
	@touch $@

# mypy reads the types of the optional libraries too.
$(VENV)/installed-lint: $(VENV)/installed-test
	$(INSTALL) --editable ".[lint]"
	@touch $@

$(VENV)/installed-maps: $(VENV)/installed-run
	$(INSTALL) --editable ".[maps]"
	@touch $@

$(VENV)/installed-osrm: constraints.txt | $(VENV)/pyvenv.cfg
	$(INSTALL) --upgrade --no-deps --only-binary :all: --python-version 3.12 \
		--target $(VENV)/osrm osrm-bindings
	@touch $@
