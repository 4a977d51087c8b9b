# The first targets install lps, with its C++ kernel and its tools, into $(VENV). Those for wheels and the playground
# keep their tools under build/.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
INSTALLED := $(VENV)/installed
KERNEL := $(wildcard interpreter/kernel/*/*.[ch]pp)

.PHONY: install example test lint benchmark wheels test-wheels playground test-playground

install: $(INSTALLED)

$(INSTALLED): pyproject.toml setup.py distribution/kernel.py $(KERNEL)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test,lint]'
	$(BIN)/python -m compileall -q interpreter grammar stdlib
	$(BIN)/lps --version
	touch $@

example: $(INSTALLED)
	$(BIN)/lps run examples/coins.lps

test: $(INSTALLED)
	PATH="$(BIN):$$PATH" $(BIN)/pytest --quiet --numprocesses auto

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict interpreter
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror $(KERNEL)

benchmark: $(INSTALLED)
	$(BIN)/python -m benchmarks

build/%-tools/installed: %/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# OPTIONS chooses among the wheels, as in OPTIONS='--platforms windows --pythons 3.12 3.13'.
wheels: build/distribution-tools/installed
	$(<D)/bin/python -m distribution.wheels $(OPTIONS)

test-wheels: wheels
	build/distribution-tools/bin/python -m distribution.trials examples $(wildcard ../shared/cases/core) $(OPTIONS)

# PYODIDE names a folder with Pyodide, which is otherwise fetched.
playground:
	$(PYTHON) -m playground.build $(if $(PYODIDE),--pyodide $(PYODIDE))

test-playground: build/playground-tools/installed
	PYODIDE=$(PYODIDE) $(<D)/bin/pytest --verbose playground
