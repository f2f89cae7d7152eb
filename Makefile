PYTHON ?= python3
MODE ?= quick
SEED ?= 1
READING ?= published
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book test lint refresh

book: $(READY)  ## Build the site in _build/html
	$(BIN)/python -m misfits.book build --mode $(MODE) --seed $(SEED) --reading $(READING)

test: $(READY)  ## Run pytest, and nbval on every chapter
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

refresh: $(READY)  ## Write the chapters' current outputs into them, for nbval
	$(BIN)/python -m misfits.book refresh

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "misfits needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -r requirements.txt -e .
	touch $@
