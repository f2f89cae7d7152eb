"""GraphML and GEXF, as a stream. networkx holds the whole document, expands entities and gives no line numbers."""

from typing import NamedTuple
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, XMLParser

from .cells import exact
from .problems import Problem, check_limit, shown
from .records import Records, folded
from .signs import unread

_OTHER_XML = {"graph": "XGMML", "gxl": "GXL", "html": "a web page", "svg": "an image", "Workbook": "Excel 2003 XML"}


class _Item(NamedTuple):
    """An open node or edge. The attribute "" holds the label that yEd draws."""

    tag: str
    own: dict[str, str]
    line: int
    depth: int
    attributes: dict[str, str]


class _Reader:
    """The parser's target. The formats differ in how they declare attributes and give their values."""

    def __init__(self, records: Records, skipped_lines: int) -> None:
        self.records, self.skipped_lines = records, skipped_lines
        self.parser = XMLParser(target=self)
        self.parser.parser.AttlistDeclHandler = self._refuse_declaration  # a long default is copied into every element
        self.open: list[tuple[str, dict[str, str]]] = []
        self.items: list[_Item] = []
        self.texts: list[list[str]] = [[]]  # of each open element, without its children's
        self.values = 0  # open elements that hold a value, in which nothing is part of the network
        self.titles: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.texts_by_type: set[str] = set()  # attributes whose numbers are as someone typed them
        self.graphs, self.has_groups, self.direction = 0, False, ""

    @property
    def line(self) -> int:
        return self.parser.parser.CurrentLineNumber + self.skipped_lines

    def _refuse_declaration(self, *_: object) -> None:
        raise DefusedXmlException

    def start(self, tag: str, own: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        if not self.open and tag not in ("graphml", "gexf"):
            raise unread(f"{_OTHER_XML.get(tag, 'XML that starts with ' + shown(tag))} and not GraphML or GEXF")
        parent = self.open[-1][0] if self.open else ""
        self.open.append((tag, own))
        check_limit(len(self.open), "levels of nesting", self.line)
        self.texts.append([])
        self.values += tag in ("data", "default")
        if self.values:
            return
        if tag in ("node", "edge") and parent in ("graph", "nodes", "edges"):
            self.has_groups |= bool(self.items)
            self.items.append(_Item(tag, own, self.line, len(self.open), {}))
        elif tag == "graph" and len(self.open) == 2:
            self.graphs += 1
            self.direction = own.get("edgedefault") or own.get("defaultedgetype", "")
            if parent == "gexf":
                self.defaults["edge"]["weight"] = "1"
            if self.graphs > 1:
                raise Problem("the file holds several networks. Save the one to read by itself.", self.line)
        elif tag == "hyperedge":
            raise Problem("a hyperedge ties more than two firms. Save it as ties between pairs.", self.line)
        elif tag in ("key", "attribute") and not self.items:
            title = own.get("attr.name") or own.get("title") or own.get("id", "")
            self.titles |= {(kind, own.get("id", "")): title for kind in self._declared_for()}
            if "string" in (own.get("attr.type"), own.get("type")):
                self.texts_by_type.add(title)

    def _declared_for(self) -> list[str]:
        tag, own = self.open[-1]
        kind = own.get("for", "all") if tag == "key" else self.open[-2][1].get("class", "node")
        return [each for each in ("node", "edge") if kind in (each, "all")]

    def data(self, text: str) -> None:
        self.texts[-1].append(text)

    def end(self, _: str) -> None:
        (tag, own), text = self.open.pop(), "".join(self.texts.pop())
        self.values -= tag in ("data", "default")
        parent, parents_own = self.open[-1] if self.open else ("", {})
        if not self.items:
            for kind in self._declared_for() if tag == "default" and parent in ("key", "attribute") else ():
                title = self.titles.get((kind, parents_own.get("id", "")), "")
                if self.records.needs(title):
                    self.defaults[kind][title] = exact(text)
            return
        item = self.items[-1]
        if own is item.own:
            self._finish(self.items.pop())
        elif (tag == "data" and len(self.open) == item.depth) or (tag == "attvalue" and not self.values):
            key = own.get("key") or own.get("for") or own.get("id", "")
            title, value = self.titles.get((item.tag, key), key), own.get("value", text)
            item.attributes[title] = value if title in self.texts_by_type or "." not in value else exact(value)
        elif tag in ("NodeLabel", "Label", "Label.Text") and (label := own.get("Text", text)).strip():  # yEd's
            item.attributes.setdefault("", label)

    def _finish(self, item: _Item) -> None:
        own, known = item.own, folded(self.defaults[item.tag]) | folded(item.attributes)
        known["label"] = own.get("label") or known.get("label", "").strip() or known.get("", "")
        if item.tag == "edge":
            is_directed = (own.get("directed") or own.get("type") or self.direction) in ("directed", "true", "1")
            known |= {"weight": exact(own["weight"])} if "weight" in own else {}
            self.records.edge(own.get("source"), own.get("target"), own | known, item.line, is_directed)
        else:
            self.records.node(own.get("id"), known, item.line)


def read_markup(text: str, records: Records) -> None:
    reader = _Reader(records, text.count("\n", 0, start := len(text) - len(text.lstrip())))
    try:
        reader.parser.feed(text[start:])
        reader.parser.close()
    except DefusedXmlException:
        raise Problem("the XML declares entities or defaults, which is unsafe to read.", reader.line) from None
    except ParseError as error:
        line = error.position[0] + reader.skipped_lines
        raise Problem(f"the XML is cut off or malformed: {ErrorString(error.code)}.", line) from None
    if reader.has_groups:
        records.draft.notes.guess("Some nodes hold others; each was read as a firm")
    records.finish()
