# Needs Python 3.11 to 3.15. The formal targets need Coq too, and no Python package.
# Each of the others builds .venv first, from the versions in requirements.txt.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

CHECK_OLDEST = $(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else \
	"thresholdnet works with Python 3.11 to 3.15: try make PYTHON=python3.11")'
CHECK_NEWEST = $(PYTHON) -c 'import sys; sys.exit(None if sys.version_info < (3, 16) else \
	"thresholdnet works with Python 3.11 to 3.15: try make PYTHON=python3.15")'

# A set-up that succeeds writes its interpreter into READY. If that interpreter is gone, or PYTHON
# names another, or the set-up failed, .venv is built afresh.
IDENTIFY := -c 'import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)'
WANTED := $(if $(filter file,$(origin PYTHON)),$(BIN)/python,$(PYTHON))
ifneq ($(shell $(WANTED) $(IDENTIFY) 2>/dev/null || echo none),$(shell cat $(READY) 2>/dev/null))
AFRESH := yes
.PHONY: $(READY)
endif

FORMAL_PYTHON = $(if $(AFRESH),$(CHECK_OLDEST) && $(PYTHON),$(BIN)/python)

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
	$(BIN)/python -m tools.trusted
	$(BIN)/python -m tools.series_figure
	$(BIN)/python -m tools.readme

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

crosscheck: $(READY)
	$(BIN)/python -m tools.crosscheck

$(READY): requirements.txt pyproject.toml
ifdef AFRESH
	@$(CHECK_OLDEST)
	@$(CHECK_NEWEST)
	@$(PYTHON) -m venv --clear .venv
endif
	@echo "Setting up .venv, which takes about a minute" >&2
	@rm -f $@
	@$(BIN)/pip install -q --disable-pip-version-check -r requirements.txt
	@$(BIN)/pip install -q --disable-pip-version-check --no-deps --no-build-isolation -e .
	@$(BIN)/python -m compileall -q src
	@$(BIN)/python $(IDENTIFY) > $@
