PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt $(PIP_FLAGS)

# For the dashboard: the release, the port, and the URL of a PostgreSQL database to read in place of the DuckDB file.
OUT ?= out
PORT ?= 8088
POSTGRES ?=
SUPERSET ?= .venv-superset
# Through the environment, so that neither make nor the shell reads a password's $ or quotes as its own.
unexport POSTGRES
export POSTGRES_URL := $(value POSTGRES)
WITH_POSTGRES := $(if $(POSTGRES_URL),--postgres "$$POSTGRES_URL")

.PHONY: run test rules lint benchmark dashboard dashboard-check python-version

run: .venv/installed
	$(BIN)/smokemort refresh

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile

# The rules of harmonizing and attribution alone. dbt takes the inputs' columns from any earlier build.
rules: .venv/installed
	test -e warehouse.duckdb || $(BIN)/dbt build --quiet --exclude-resource-type unit_test
	$(BIN)/dbt test --select test_type:unit

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint models tests/dbt macros
	$(BIN)/mypy
	$(BIN)/oxlint src/smokemort/report/assets

benchmark: .venv/installed-dev
	$(BIN)/python benchmarks/microdata.py
	$(BIN)/python benchmarks/records.py
	$(BIN)/python benchmarks/refresh.py
	$(BIN)/python benchmarks/one_dataset.py
	$(BIN)/python benchmarks/fits.py
	$(BIN)/python benchmarks/cohort.py
	$(BIN)/python benchmarks/small_places.py
	$(BIN)/python benchmarks/coverage.py
	$(BIN)/python benchmarks/forecast_backtest.py
	$(BIN)/python benchmarks/known_truth.py 50

dashboard: .venv/installed $(SUPERSET)/installed
	test -e "$(OUT)/smokemort.duckdb" || $(BIN)/smokemort refresh --out "$(OUT)"
	@$(BIN)/smokemort dashboard --out "$(OUT)" --to $(SUPERSET)/dashboard.zip $(WITH_POSTGRES) >/dev/null
	dashboard/serve $(SUPERSET) $(SUPERSET)/dashboard.zip $(PORT)

# Serves the dashboard, opens it in Chromium and compares its numbers with the marts.
dashboard-check: .venv/installed-dev $(SUPERSET)/installed
	@$(BIN)/python dashboard/check.py $(SUPERSET) "$(OUT)" $(WITH_POSTGRES)

$(SUPERSET)/installed: dashboard/requirements.txt dashboard/constraints.txt | $(BIN)/python
	$(BIN)/python -m venv $(SUPERSET)
	$(SUPERSET)/bin/python -m pip install --quiet --disable-pip-version-check \
		--requirement dashboard/requirements.txt --constraint dashboard/constraints.txt
	touch $@

# The range is that of requires-python in pyproject.toml. An existing .venv decides, whatever PYTHON is.
python-version:
	@if [ -x $(BIN)/python ]; then python="$(BIN)/python"; first="rm -rf .venv && "; \
	else python="$(PYTHON)"; first=""; fi; \
	version=$$($$python -c 'import sys; print("%d.%d" % sys.version_info[:2])'); \
	case "$$version" in \
		3.11 | 3.12 | 3.13) exit 0 ;; \
		"") found="could not be run" ;; \
		2.* | 3.? | 3.10) found="is Python $$version, which is too old" ;; \
		*) found="is Python $$version, on which dbt-core 1.11 fails (it pins an old mashumaro)" ;; \
	esac; \
	echo "smokemort needs Python 3.11, 3.12 or 3.13, but $$python $$found." >&2; \
	echo "Install one of those and name it, for example: $${first}make PYTHON=python3.13" >&2; \
	exit 1

$(BIN)/python: | python-version
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable ".[dev]"
	touch $@ .venv/installed
