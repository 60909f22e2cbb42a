PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint format bench verify package

demo: .venv/installed
	$(BIN)/beamgrader demo

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist worksteal -rfEs

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

bench: .venv/installed-dev
	for script in benchmarks/*.py; do $(BIN)/python $$script || exit 1; done

verify: .venv/installed
	$(BIN)/beamgrader verify --seeds 3

# Installs from a wheel and from a git URL, outside the checkout, and runs the demo with each.
package: .venv/installed-dev
	.ci/check-package $(BIN)/python

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/installed
