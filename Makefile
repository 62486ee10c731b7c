PYTHON ?= python3
BIN := .venv/bin
# The tests that lean most on libraries.
LIBRARY_TESTS := tests/problems/formats/test_formats.py tests/problems/shapes/test_shapes.py tests/solvers/test_exactness.py \
	tests/solvers/test_interface.py tests/solvers/sat/test_refutation.py tests/verify/running/test_cluster.py \
	tests/bnsl_hardness/cli/test_commands.py tests/bnsl_hardness/drawing/test_drawing.py tests/bnsl_hardness/play/test_server.py

.PHONY: verify test test-slow test-long test-lowest mutation lint results install bytecode

verify: .venv/.base
	$(BIN)/bnsl verify

test: .venv/.test bytecode
	$(BIN)/pytest -q -n auto

test-slow: .venv/.test bytecode
	$(BIN)/pytest -q -n auto -m slow

test-long: .venv/.test bytecode
	BNSL_PROFILE=long $(BIN)/pytest -q -n auto -m 'not corpus and not browser and not tex'

test-lowest: .venv-lowest/.test bytecode
	.venv-lowest/bin/bnsl verify
	.venv-lowest/bin/pytest -q -n auto $(LIBRARY_TESTS)

mutation: .venv/.mutation
	PYTHONHASHSEED=0 $(BIN)/python -m scripts.mutation $(FILES) $(if $(JOBS),--jobs $(JOBS)) $(if $(AGAIN),--again $(AGAIN))

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

results: .venv/.base
	$(BIN)/python scripts/regenerate_search.py

install: .venv/.base

# Where PYTHONDONTWRITEBYTECODE is set, each command that a test starts would compile the toolkit anew.
bytecode:
	@$(PYTHON) -m compileall -q problems reductions solvers verify bnsl_hardness bnsl_guard

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.test .venv/.dev .venv/.benchmarks .venv/.mutation: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/.base

.venv-lowest/.test: pyproject.toml
	$(PYTHON) -m venv --clear $(@D)
	$(PYTHON) scripts/lowest_versions.py > $(@D)/constraints.txt
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check -c $(@D)/constraints.txt --editable '.[test]'
	@touch $@
