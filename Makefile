# Needs Python 3.11 to 3.14. Every target sets up .venv from uv.lock first.
PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
DENO := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno
READY := .venv/.ready
CHAPTERS := $(patsubst mutlib/papers/%/about.toml,notebooks/%/index.ipynb,$(wildcard mutlib/papers/*/about.toml))

# Without cached bytecode, every notebook would compile the libraries anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book check test test-all lab lint pdf refresh bench clean

book: $(READY) ## Recompute every figure and build the site in _build/html
	$(BIN)/mutlib reproduce --book --out _build

check: $(READY) ## Run the five chapters under nbval, and list each figure's verdicts
	$(BIN)/pytest -n auto -q --figure-table $(CHAPTERS) tests/book/test_twins.py

test: $(READY) ## Run the notebooks under nbval, and all other tests but the slow ones
	$(BIN)/pytest -n auto -m "not slow"

test-all: $(READY) ## Run every test; after `make book`, the site is not built again
	$(BIN)/pytest -n auto

lab: $(READY) ## Open the notebooks in JupyterLab
	$(BIN)/mutlib notebooks notebooks >/dev/null # adds notebooks/book, where their links lead
	$(BIN)/jupyter lab notebooks

lint: $(READY) ## Check style, types, the direction of imports, and the workflows
	$(UV) lock --check
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff
	$(DENO) lint --quiet
	$(DENO) fmt --check --quiet

pdf: $(READY) ## Print the book to _build/mutlib.pdf; needs Chromium
	$(BIN)/python -m mutlib.publishing.pdf _build/mutlib.pdf

refresh: $(READY) ## Store fresh outputs: of edited notebooks, or of ONLY="path ..."
	$(BIN)/python -m mutlib.publishing.refresh $(ONLY)

bench: $(READY) ## Measure speed against peers, which this installs
	$(UV) sync --frozen --all-extras --group bench --python $(PYTHON)
	for script in benchmarks/*.py; do $(BIN)/python $$script || exit 1; done

clean: ## Remove what was built
	rm -rf _build

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/python -m pip install --quiet "uv>=0.8"

$(READY): pyproject.toml uv.lock | $(UV)
	$(UV) sync --frozen --all-extras --python $(PYTHON)
	touch $@
