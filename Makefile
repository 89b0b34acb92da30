PYTHON ?= python3

.PHONY: check test lint benchmark

check: .venv/installed
	.venv/bin/paretoexact check --jobs 2

test: .venv/installed-test
	.venv/bin/pytest -q -n 2

lint: .venv/installed-test .venv/installed-lint
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

benchmark: .venv/installed-benchmark
	.venv/bin/python -m benchmarks $(ARGS)

.venv/bin/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | .venv/bin/pip
	.venv/bin/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-%: pyproject.toml | .venv/bin/pip
	.venv/bin/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
