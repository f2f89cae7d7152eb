PYTHON ?= python3
MODE ?= quick
SEED ?= 1
READING ?= published
# The shell reads it from the environment, so that quotes in it do no harm.
export CHANGES
UNCHANGED := $(if $(strip $(CHANGES)),$(if $(filter record refresh,$(MAKECMDGOALS)),\
  $(error A run under CHANGES cannot be recorded: data/full and the chapters' outputs are of the paper's model)))
CLUSTER := $(if $(SCHEDULER),--scheduler $(SCHEDULER))
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book test test-more lint refresh record benchmark

book: $(READY)  ## Build the site in _build/html, or under CHANGES in _build/changed/html
	$(BIN)/python -m misfits.book build --mode $(MODE) --seed $(SEED) --reading $(READING) --changes "$$CHANGES" $(CLUSTER)

test: $(READY)  ## Run pytest, and nbval on every chapter
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile

test-more: $(READY)  ## After `make book`: the site in Chromium, and the slow tests
	$(BIN)/python -m pytest -q -n 2 --dist loadfile -m 'browser or slow' tests

lint: $(READY) node_modules/.installed  ## Check the Python and, with Node, the JavaScript
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	npm run --silent lint
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format --force-filetype yaml CITATION.cff
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

refresh: $(READY)  ## Write the chapters' current outputs into them, for nbval
	$(BIN)/python -m misfits.book refresh

record: $(READY)  ## Run the full mode, and refresh data/full and the README's findings
	$(BIN)/python -m misfits.book record $(CLUSTER)

benchmark: $(READY)  ## Measure speed and memory; best on an idle machine
	$(BIN)/python -m benchmarks

node_modules/.installed: package-lock.json
	npm ci --silent --no-audit --no-fund
	touch $@

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "misfits needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -r requirements.txt -e .
	touch $@
