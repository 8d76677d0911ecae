PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Compiling every module of NumPy, Matplotlib and the rest ahead of use would take longer than all else.
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile

.PHONY: demo test test-slow lint docs clean

demo: $(VENV)/.installed
	mkdir -p build/demo
	$(BIN)/diametral solve examples/house.txt --certify -o build/demo/house.json
	$(BIN)/diametral verify examples/house.txt build/demo/house.json --strict
	$(BIN)/diametral draw examples/quadrilaterals.cxt -o build/demo/quadrilaterals.svg -o build/demo/quadrilaterals.html
	@echo "Open build/demo/quadrilaterals.html in a browser."

test: $(VENV)/.extra-test
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow"

test-slow: $(VENV)/.extra-test
	$(BIN)/pytest -n 2 --dist worksteal -m slow

lint: $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/.extra-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs --doctree-dir build/doctrees . build/site
	@echo "Open build/site/index.html in a browser."

# An editable install: Python changes show at once, and the core is built again when its sources change.
$(VENV)/.installed: pyproject.toml CMakeLists.txt $(wildcard cpp/*.?pp cpp/*/*)
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	touch $@

# The packages of an extra, by name, so that the core is not built once more.
$(VENV)/.extra-%: $(VENV)/.installed
	$(BIN)/python .ci/requirements.py $* > $@.txt
	$(INSTALL) --requirement $@.txt
	touch $@

clean:
	rm -rf $(VENV) build dist
