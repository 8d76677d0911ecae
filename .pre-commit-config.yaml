# The quick checks of `make lint`, on each commit. They run the tools in .venv, so `make lint` must have run once.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format
        language: system
        types: [python]
      - id: clang-format
        name: clang-format
        entry: .venv/bin/clang-format -i
        language: system
        types: [c++]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^src/.*\.pyi?$
        pass_filenames: false
      - id: layers
        name: layers of imports
        entry: .venv/bin/lint-imports --no-cache
        language: system
        files: ^(src/.*\.py|pyproject\.toml)$
        pass_filenames: false
