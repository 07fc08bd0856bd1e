PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
TREE := build/tree/plotroom

.PHONY: demo test lint golden gallery fuzz peers bench tree clean

demo: $(READY)  ## Draw the example maps on every device, into demo/
	$(BIN)/plotroom demo -o demo

test: $(READY)  ## Run the tests
	$(BIN)/pytest -n auto

golden: $(READY)  ## Renew the golden plots; look at them before committing
	$(BIN)/pytest -n auto -k golden --update-golden

lint: $(READY) tree  ## Check style, types and layers
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd build/tree && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p plotroom
	cd build/tree && ../../$(BIN)/lint-imports --config ../../pyproject.toml

gallery: $(READY)  ## Redraw the pictures in docs/
	$(BIN)/python docs/gallery.py

fuzz: $(READY)  ## Fuzz each parser for ten minutes; takes some hours
	$(BIN)/pip install --quiet atheris
	$(BIN)/python tests/fuzz/fuzz.py

peers:  ## Install the outside clients that tests plot from; they skip without them
	$(PYTHON) -m venv .peers
	.peers/bin/pip install --quiet hpgl-buddy chiplotle3

bench: $(READY) peers  ## Measure speed and memory beside the peers; takes about half an hour
	.peers/bin/pip install --quiet vpype scikit-image statsmodels mgwr
	@for topic in $(filter-out %/measure.py,$(wildcard benchmarks/*.py)); do \
		echo "$$topic"; $(BIN)/python $$topic || exit; done

# mypy and import-linter need the folders in the shape they have once installed.
tree:
	@mkdir -p $(TREE)
	@find $(TREE) -maxdepth 1 -type l ! -exec test -e {} \; -delete
	@for part in app/* display hpgl devices analysis; do \
		[ -e $(TREE)/$$(basename $$part) ] || ln -s ../../../$$part $(TREE)/; done

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(BIN)/python -m compileall -q app display hpgl devices analysis
	touch $@

clean:
	rm -rf .venv .peers build demo *.egg-info
