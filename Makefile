PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint clean

demo: $(VENV)/.installed
	mkdir -p build/demo
	$(BIN)/diametral solve examples/house.txt
	$(BIN)/diametral draw examples/quadrilaterals.cxt -o build/demo/quadrilaterals.svg -o build/demo/quadrilaterals.html
	@echo "Open build/demo/quadrilaterals.html in a browser."

test: $(VENV)/.installed
	$(BIN)/pytest -n 2

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# An editable install: Python changes show at once, and the core is built again when its sources change.
$(VENV)/.installed: pyproject.toml CMakeLists.txt $(wildcard cpp/*.?pp cpp/*/*)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[test,lint]"
	touch $@

clean:
	rm -rf $(VENV) build dist
