"""ConExp's XML. Objects refer to attributes by identifier, not by position."""

from diametral._text import distinct, quoted
from diametral.errors import DiametralError
from diametral.formats.claims.found_orders import Reading, lattice_of
from diametral.formats.options import Options
from diametral.formats.text import safe_xml
from diametral.order.tables import require_distinct

OPENING = r"(?:<[?!][^<]*+)*+<ConceptualSystem\b"


def read(text: str, options: Options) -> Reading:
    context = options.choose(safe_xml.parse(text).findall("Contexts/Context"), "context")
    columns, rows = context.findall("Attributes/Attribute"), context.findall("Objects/Object")
    attributes, objects = (distinct(item.findtext("Name", "").strip() for item in part) for part in (columns, rows))
    identifiers = [column.get("Identifier", "").strip() for column in columns]
    require_distinct(identifiers, "attribute identifiers")
    named = dict(zip(identifiers, attributes, strict=True))
    crosses = []
    for name, row in zip(objects, rows, strict=True):
        for cross in row.findall("Intent/HasAttribute"):
            if (identifier := cross.get("AttributeIdentifier", "").strip()) not in named:
                raise DiametralError(f"the object {quoted(name)} has the undeclared attribute {quoted(identifier)}")
            crosses.append((name, named[identifier]))
    return lattice_of(options, objects, attributes, crosses)
