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
# Packages are installed without bytecode, so Python must be free to keep what it compiles.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book test test-more lint refresh record benchmark pins

book: .venv/.book-extra  ## Build the site in _build/html, or under CHANGES in _build/changed/html
	$(BIN)/python -m misfits.book build --mode $(MODE) --seed $(SEED) --reading $(READING) --changes "$$CHANGES" $(CLUSTER)

test: .venv/.test-extra  ## Run pytest, and nbval on every chapter
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile

test-more: .venv/.dev-extra  ## After `make book`: the site in Chromium, and the slow tests
	$(BIN)/python -m pytest -q -n 2 --dist loadfile -m 'browser or slow' tests

lint: .venv/.dev-extra node_modules/.installed  ## Check the Python and, with Node, the JavaScript
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	npm run --silent lint
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format --force-filetype yaml CITATION.cff
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

refresh: .venv/.book-extra  ## Write the chapters' current outputs into them, for nbval
	$(BIN)/python -m misfits.book refresh

record: .venv/.book-extra  ## Run the full mode, and refresh data/full and the README's findings
	$(BIN)/python -m misfits.book record $(CLUSTER)

benchmark: .venv/.test-extra  ## Measure speed and memory; best on an idle machine
	$(BIN)/python -m benchmarks

pins: .venv/.dev-extra  ## Resolve requirements.txt for all platforms, keeping the versions that still fit
	$(BIN)/uv pip compile -q pyproject.toml --all-extras --universal --python-version 3.11.0 --no-annotate \
	  --custom-compile-command "make pins" -o requirements.txt

node_modules/.installed: package-lock.json
	npm ci --silent --no-audit --no-fund
	touch $@

# Each target installs one extra of pyproject.toml, at the versions in requirements.txt. uv is many times quicker than pip.
.venv/.%-extra: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "misfits needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	{ $(BIN)/python -m pip install -q --only-binary uv -c requirements.txt uv && \
	  $(BIN)/uv pip install -q --python $(BIN)/python -c requirements.txt -e '.[$*]'; } || \
	  { echo "uv could not install the packages, so pip will." >&2; $(BIN)/python -m pip install -q -c requirements.txt -e '.[$*]'; }
	touch $@
