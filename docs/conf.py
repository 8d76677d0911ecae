"""Sphinx's settings. The site is built from the top of the checkout, so its links are those of the Markdown files."""

import re
import shutil
from pathlib import Path

from sphinx.application import Sphinx

import diametral

project, release = "diametral", diametral.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs/*.md", "docs/*.rst"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 3
default_role = "code"
autodoc_typehints = "none"  # Most are private aliases, and the docstrings say it in words.
autodoc_member_order = "groupwise"
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_title = f"diametral {release}"
html_show_copyright = False
html_copy_source = False


def add_contents(app: Sphinx, name: str, source: list[str]) -> None:
    """The sidebar has the pages of the README's table."""
    if name == root_doc:
        pages = re.findall(r"(?m)^\| \[.*\]\(([\w/]+)\.\w+\)", source[0])
        source[0] += "\n".join(["", "```{toctree}", ":hidden:", *pages, "```"])


def add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_index)
