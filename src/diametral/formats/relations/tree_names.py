"""How programs name the entries of the trees that they print. A package has one name, wherever it stands."""

import re
from typing import NamedTuple

_NPM_NAME = r"(?:@[^\s/@]+/)?[^\s@]+"
_MAVEN_SCOPE = ":(?:compile|runtime|test|provided|system|import)"


class Tool(NamedTuple):
    """`entry` fits each name in its trees, and `form` puts the groups together. `no_entry` fits what else it prints."""

    kind: str
    entry: re.Pattern[str]
    form: str
    no_entry: re.Pattern[str] = re.compile("(?!)")

    def name(self, text: str) -> str | None:
        found = self.entry.fullmatch(text)
        if found and (chosen := found.groupdict().get("chosen")):  # Maven names a version that lost, and the winner.
            return f"{found['name']}:{chosen}"
        return found and found.expand(self.form)


NPM = Tool(
    "npm's tree",
    re.compile(
        rf"(?P<name>{_NPM_NAME})@(?:npm:{_NPM_NAME}@)?(?P<version>[0-9]\S*)"
        r"(?: (?:deduped|extraneous|overridden))*(?: (?:invalid|->|\(|/|[A-Z]:\\).*)?"
    ),
    r"\g<name>@\g<version>",
    re.compile(r"\(empty\)|UNMET .*"),
)
CARGO = Tool(
    "cargo's tree",
    re.compile(r'([\w.\[\]-]+ (?:v[0-9]\S*|feature "[^"]*"))(?: \(.*\))?'),
    r"\1",
    re.compile(r"\[(?:build|dev)-dependencies\]"),
)
MAVEN = Tool(
    "Maven's tree",
    re.compile(
        rf"\(?(?P<name>[\w.-]+:[\w.-]+:[a-z][\w.-]*(?::[\w.-]+)??):(?P<version>[\w.+-]+?)(?:{_MAVEN_SCOPE})?"
        r"(?: .*omitted for conflict with (?P<chosen>[^\s);]+).*| [-(].*)?"
    ),
    r"\g<name>:\g<version>",
)
PIPDEPTREE = Tool("pipdeptree's tree", re.compile(r"([\w.-]+)(?:==\S+| \[required: .*\])(?: \(\*\))?"), r"\1")
TOOLS = (NPM, CARGO, MAVEN, PIPDEPTREE)


def path_in(folder: str, name: str) -> str:
    """`tree -f` prints whole paths already."""
    folder, name = folder.rstrip("/"), name.rstrip("/")
    return (name if name.startswith(f"{folder}/") or "/" in name else f"{folder}/{name}").removeprefix("./")
