# Each target sets up its own environment in .venv. Only Python 3.11+ is needed.

PYTHON ?= python3
BIN := .venv/bin
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
PYTEST := pytest -n 2 --dist loadgroup --no-loadscope-reorder

# The libraries are installed without bytecode, so every process would compile them again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-all test-oldest lint lint-js benchmarks

run: .venv/.app
	$(BIN)/pareto-explorer $(ARGS)

test: SELECTION = -m "not slow"
test test-all: .venv/.dev
	$(ONE_THREAD) $(BIN)/$(PYTEST) $(SELECTION) $(ARGS)

test-oldest: .venv-oldest/.dev
	$(ONE_THREAD) NUMBA_CACHE_DIR=$(CURDIR)/.venv-oldest/kernels .venv-oldest/bin/$(PYTEST) -m "not slow" $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The one target that needs Node.js.
lint-js:
	npx --yes @biomejs/biome@2.6.11 lint --error-on-warnings

benchmarks: .venv/.dev
	$(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	$(ONE_THREAD) $(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ .venv/.app

# Every library of the app, and Optuna, at its lower bound.
.venv-oldest/.dev: pyproject.toml
	$(PYTHON) -m venv .venv-oldest
	sed -nE '/^dependencies/,/^optuna/ { /^cluster/d; s/.*"([a-z-]+)>=([0-9.]+).*/\1==\2/p; }' $< > .venv-oldest/bounds.txt
	.venv-oldest/bin/python -m pip install --quiet --no-compile --requirement .venv-oldest/bounds.txt --editable '.[test]'
	touch $@
