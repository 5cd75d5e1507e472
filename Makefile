# Needs Python 3.11 or later. The formal targets need Coq too, and no Python package.
# Each of the others builds .venv first, from the versions in requirements.txt.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

CHECK_PYTHON = $(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else \
	"thresholdnet needs Python 3.11 or later: try make PYTHON=python3.11")'
FORMAL_PYTHON = $(if $(wildcard $(READY)),$(BIN)/python,$(CHECK_PYTHON) && $(PYTHON))

.PHONY: verify deep released test mutants formal formal-mutants lint fresh docs bench crosscheck

verify: $(READY)
	@$(BIN)/thresholdnet verify $(ARGS)

deep: $(READY)
	@$(BIN)/thresholdnet verify --deep --out reports-deep

# The paper file of each release must still verify.
released: $(READY)
	@for file in tests/checks/paper-*.toml; do \
		$(BIN)/thresholdnet verify --paper $$file --out reports-revised || exit; done

test: $(READY)
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist=worksteal tests

mutants: $(READY)
	$(BIN)/python -m tools.mutants $(ARGS)

formal:
	@$(FORMAL_PYTHON) -m tools.formal $(ARGS)

formal-mutants:
	@$(FORMAL_PYTHON) -m tools.formal.mutants

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Run it after verify and formal. It fails if a run changed, added or dropped a committed report.
fresh: $(READY)
	$(BIN)/python -m tools.fresh

docs: $(READY)
	$(BIN)/python -m tools.api_page
	$(BIN)/python -m tools.series_figure
	$(BIN)/python -m tools.readme

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

crosscheck: $(READY)
	$(BIN)/python -m tools.crosscheck

$(READY): requirements.txt pyproject.toml
	@$(CHECK_PYTHON)
	@echo "Setting up .venv, which takes about a minute" >&2
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install -q --disable-pip-version-check -r requirements.txt
	@$(BIN)/pip install -q --disable-pip-version-check --no-deps --no-build-isolation -e .
	@$(BIN)/python -m compileall -q src
	@touch $@
