# Each target sets up .venv by itself, with the versions in constraints.txt.
PYTHON ?= python3
# The size of the store that `make bench` searches. A million take an hour to generate, and 12 GB.
RECORDS ?= 100000
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test model lint bench docs pins clean

demo: $(VENV)/.product
	$(BIN)/harvester demo
	@echo "(The command is $(BIN)/harvester here; '. $(BIN)/activate' puts it on your path.)"

test: $(VENV)/.tools
	$(BIN)/python -m compileall -q harvester pipelines mappings
	$(BIN)/pytest --numprocesses auto

# The tests of suggestions are skipped until the language model has been downloaded.
model: $(VENV)/.tools
	$(BIN)/harvester describe harvester/demo/sites/museum/press.html --suggest

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.product
	$(BIN)/python -m compileall -q harvester pipelines mappings
	$(BIN)/python -m benchmarks.crawl race
	$(BIN)/python -m benchmarks.crawl refresh
	$(BIN)/python -m benchmarks.crawl polite
	$(BIN)/python -m benchmarks.crawl scale --sizes 2000
	$(BIN)/python -m benchmarks.exports
	$(BIN)/python -m benchmarks.upkeep
	$(BIN)/python -m benchmarks.store --size $(RECORDS) --export-seconds 10

docs: $(VENV)/.product
	$(BIN)/python -m harvester.cli.manual docs/commands.md
	$(BIN)/python -m mappings.marc.manual > docs/crosswalk.md

pins:
	$(PYTHON) -m venv --clear $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[cluster,render,subjects,test]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache

$(VENV)/.product: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.tools: $(VENV)/.product
	$(INSTALL) --editable '.[cluster,render,subjects,test]'
	@touch $@
