"""GraphML, and XML with the same elements such as GEXF."""

import io
import re
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.size_limits import require_within
from problems.vertices import quoted

SIGNATURE = r"<(\?xml|!--|!doctype|(\w+:)?graphml|gexf)"
_DECLARATION = re.compile(r"\A\s*(<\?xml\s[^>]*\?>)?")
_EXTERNAL_DTD = re.compile(
    r"""\A((?:\s|<\?[^>]*>|<!--(?:(?!-->).)*+-->)*+<!DOCTYPE\s+[^\s\[>]+)\s+(?:SYSTEM|PUBLIC)(?:\s*(?:"[^"]*"|'[^']*'))+""",
    re.DOTALL,
)
_WAYS = {"true": True, "1": True, "directed": True, "false": False, "0": False, "undirected": False, "mutual": False}


class _GraphML(ContentHandler):
    """networkx's reader would invent the unknown ends of edges, and cannot name a line."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.builder = document, GraphBuilder(document)
        self.open: list[tuple[str, dict[str, str]]] = []
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "all": {}}
        self.edges: list[Edge] = []
        self.is_directed = False
        self.text: list[str] = []
        self.graphs = 0

    def setDocumentLocator(self, locator: Locator) -> None:
        self.locator = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self.document.line = self.locator.getLineNumber()
        tag, given = name.rpartition(":")[2].lower(), {key.lower(): value for key, value in attrs.items()}
        inside_data = any(outer == "data" for outer, _ in self.open)
        self.open.append(("" if inside_data else tag, given))
        require_within("nesting", len(self.open), "the depth of nested elements")
        if inside_data:
            return
        self.text = []
        for needed in {"node": ["id"], "edge": ["source", "target"], "key": ["id"], "data": ["key"]}.get(tag, []):
            if needed not in given:
                raise InputError(f"<{tag}> has no {needed}")
        if tag == "graph":
            self.graphs += 1
            self.is_directed = (given.get("edgedefault") or given.get("defaultedgetype", "")).lower() == "directed"
        if tag == "hyperedge" or self.graphs > 1:
            raise InputError("hyperedges, nested graphs and several graphs in a file are not supported")
        if tag == "key":
            self.key_names[given["id"]] = given.get("attr.name", given["id"])
        elif tag == "node":
            if given["id"] in self.builder.places:
                raise InputError(f"node {quoted(given['id'])} is listed twice")
            self.builder.add_vertices([given["id"]])
            self.builder.describe(given["id"], self.defaults["all"] | self.defaults["node"])
        elif tag == "edge":
            is_directed = _WAYS.get(given.get("directed", given.get("type", "")).lower(), self.is_directed)
            ends, said = (given["source"], given["target"]), self.defaults["all"] | self.defaults["edge"]
            self.edges.append(Edge(self.document.line, ends, said, is_directed))

    def characters(self, content: str) -> None:
        self.text.append(content)

    def endElement(self, name: str) -> None:
        tag, given = self.open.pop()
        outer, outer_given = self.open[-1] if self.open else ("", {})
        if tag == "data":
            said = {self.key_names.get(given["key"], given["key"]): "".join(self.text).strip()}
            if outer == "node":
                self.builder.describe(outer_given["id"], said)
            elif outer == "edge":
                self.edges[-1].attributes.update(said)
        elif (outer, tag) == ("key", "default"):
            defaults = self.defaults.get(outer_given.get("for", "all"), {})
            defaults[self.key_names[outer_given["id"]]] = "".join(self.text).strip()


def read(document: Document) -> list[GraphData]:
    from defusedxml import DefusedXmlException, sax

    handler = _GraphML(document)
    # The text is decoded already, and a DTD is never opened, so both declarations go. Their lines stay.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), document.text)
    text = _EXTERNAL_DTD.sub(lambda found: found[1] + "\n" * found[0][len(found[1]) :].count("\n"), text)
    try:
        sax.parse(io.BytesIO(text.encode(errors="replace")), handler)
    except SAXParseException as error:
        document.fail(error.getLineNumber(), f"broken XML: {error.getMessage()}")
    except DefusedXmlException:
        raise InputError("XML entities and external references are not read") from None
    if not handler.graphs:
        raise InputError("there is no <graph> element")
    return [handler.builder.finish(handler.edges)]
