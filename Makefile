# Each target first installs lps, with its C++ kernel and its tools, into $(VENV).
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
INSTALLED := $(VENV)/installed
KERNEL := $(wildcard interpreter/kernel/*/*.[ch]pp)

.PHONY: install example test lint benchmark

install: $(INSTALLED)

$(INSTALLED): pyproject.toml setup.py $(KERNEL)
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
