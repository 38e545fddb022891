PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-lowest validation api lint benchmark budgets

demo: .venv/installed
	$(BIN)/rotorsim run turbocharger -o results/turbocharger.h5 --figure results/turbocharger.png --force

# Many tests start a process, and each would compile the source again where no bytecode is written.
test: .venv/installed
	$(BIN)/python -m compileall -q rotorsim
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4

# The tests on the lowest version of each dependency that pyproject.toml allows
test-lowest: build/lowest/installed
	build/lowest/bin/python -m pytest -q $(TESTS)

validation: .venv/installed
	$(BIN)/python validation/table.py

# docs/api.md, from the docstrings
api: .venv/installed
	$(BIN)/python docs/api.py

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# make benchmark ROSS=path/to/python also compares with ROSS: see docs/performance.md
benchmark: .venv/installed
	@$(BIN)/python benchmarks/compare.py $(if $(ROSS),--ross "$(ROSS)")

budgets: .venv/installed
	@$(BIN)/python benchmarks/budgets.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

# The dev extra is unpinned, so the test tools are installed apart, at their latest.
build/lowest/installed: pyproject.toml
	$(PYTHON) -m venv --clear build/lowest
	build/lowest/bin/python -m pip install --quiet \
		uv hypothesis ipykernel nbclient pytest pytest-timeout pytest-xdist selenium xlwt
	build/lowest/bin/uv pip install --quiet --python build/lowest --resolution lowest-direct \
		--editable ".[coolprop,dask,tdms,uff,view,wav,xarray]"
	touch $@
