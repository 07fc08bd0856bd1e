"""An SVG file as a tree of elements. Nothing outside the file is ever fetched."""

import re
import zlib
from dataclasses import dataclass
from xml.parsers import expat

from plotroom.display.errors import InputError
from plotroom.display.files import decode_or_warn, marked_encoding
from plotroom.display.tally import Tally

MAX_DEPTH = 200
"""How deep elements may nest, counting those that `use` and clip paths bring in."""

MAX_ELEMENTS = 2_000_000

MAX_UNPACKED_BYTES = 64 * 2**20
MAX_COMPRESSION = 100
"""A compressed file may hold this many times its own size, within `MAX_UNPACKED_BYTES`."""

_GZIP = b"\x1f\x8b"

_PREFIXES = {
    "http://www.w3.org/2000/svg": "",
    "http://www.w3.org/1999/xlink": "xlink:",
    "http://www.inkscape.org/namespaces/inkscape": "inkscape:",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,40})""")


@dataclass(slots=True, eq=False)
class Element:
    """`content` holds child elements and, within text and style sheets, strings."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    content: "list[Element | str]"

    @property
    def children(self) -> "list[Element]":
        return [child for child in self.content if isinstance(child, Element)]

    @property
    def weight(self) -> int:
        """The work of drawing the element without its children, that of a short line being 1."""
        data = self.attributes.get("d") or self.attributes.get("points", "")
        letters = sum(len(part) for part in self.content if isinstance(part, str))
        return 1 + len(data) // 200 + letters


class Skipped(Tally):
    """What was left out or changed, by line."""

    def __init__(self) -> None:
        super().__init__("line")
        self.unseen: dict[str, None] = {}
        """Why things leave no ink, where that is worth saying only if nothing else does."""

    def quietly(self, what: str) -> None:
        self.unseen[what] = None


class Document:
    """The elements of a file, those with an `id`, and its style sheets."""

    def __init__(self, data: bytes) -> None:
        self.named: dict[str, Element] = {}
        self.sheets: list[Element] = []
        self.uses: list[Element] = []
        self.skipped = Skipped()
        self.weight = len(data) // 20
        """No less than the weight of all the elements of an ordinary file."""
        self._open = [Element("", {}, 0, None, [])]
        self._aliases: dict[str, str] = {}
        self._count = 0
        self._parse(_text_of(data))
        (self.root,) = self._open[0].children
        self.root.parent = None
        if self.root.tag != "svg":
            raise InputError(f"line {self.root.line}: it is XML, but <{self.root.tag}> is not SVG")

    def linked(self, element: Element) -> Element | None:
        """Return the element of this file that another's `href` names."""
        link = element.attributes.get("href") or element.attributes.get("xlink:href", "")
        return self.named.get(link.strip()[1:]) if link.lstrip().startswith("#") else None

    def _parse(self, text: str) -> None:
        # Namespaces are not left to expat, which refuses the many files that fail to declare one.
        parser = self._parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = self._refuse_entity
        parser.AttlistDeclHandler = self._refuse_default
        parser.SkippedEntityHandler = lambda *_: self._skip("undefined entities are left out")
        parser.ProcessingInstructionHandler = self._instruction
        # XML allows nothing before its declaration, but templates often leave blank lines there.
        text = re.sub(r"\A(\s+)(<\?xml\s[^>]*>)", r"\2\1", text).rstrip("\x1a\0 \r\n")
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if len(self._open) > 1 and cause.startswith(("no element", "unclosed")):
                cause = f"the file ends inside <{self._open[-1].tag}>, as if cut short"
            place = f"line {error.lineno}, column {error.offset + 1}"
            raise InputError(f"{place}: it is not well-formed XML: {cause}") from error

    def _skip(self, what: str) -> None:
        self.skipped.add(what, self._parser.CurrentLineNumber)

    def _instruction(self, target: str, _data: str) -> None:
        if target == "xml-stylesheet":
            self._skip("style sheets in other files are not read")

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise InputError(
            f"line {self._parser.CurrentLineNumber}: it declares the entity {name[:40]!r}, and"
            " entities are never resolved; save it as plain SVG"
        )

    def _refuse_default(
        self, _tag: str, name: str, _type: str, default: str | None, _: int
    ) -> None:
        # A long default, copied to every element, multiplies a file just as an entity does.
        if default and len(default) > 200:
            raise InputError(
                f"line {self._parser.CurrentLineNumber}: the default of {name[:40]!r} passes the"
                " limit of 200 characters; save it as plain SVG"
            )

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        line, parent = self._parser.CurrentLineNumber, self._open[-1]
        self._count += 1
        if len(self._open) > MAX_DEPTH:
            raise InputError(f"line {line}: elements nest deeper than the limit of {MAX_DEPTH}")
        if self._count > MAX_ELEMENTS:
            raise InputError(f"line {line}: it passes the limit of {MAX_ELEMENTS:,} elements")
        if ":" in tag or ":" in "".join(attributes):
            for name, value in attributes.items():
                if name.startswith("xmlns:") and value in _PREFIXES:
                    self._aliases[name[6:]] = _PREFIXES[value]
            tag = self._usual(tag)
            attributes = {self._usual(name): value for name, value in attributes.items()}
        element = Element(tag, attributes, line, parent, [])
        parent.content.append(element)
        self._open.append(element)
        if "id" in attributes:
            self.named.setdefault(attributes["id"], element)
        if tag == "style":
            self.sheets.append(element)
        elif tag == "use":
            self.uses.append(element)

    def _usual(self, name: str) -> str:
        """Return a name with its namespace's usual prefix: `g` for ElementTree's `ns0:g`."""
        prefix, _, local = name.rpartition(":")
        return self._aliases[prefix] + local if prefix in self._aliases else name

    def _end(self, _tag: str) -> None:
        self._open.pop()

    def _characters(self, text: str) -> None:
        if self._open[-1].tag in ("text", "tspan", "a", "style"):
            self._open[-1].content.append(text)


def _unpacked(data: bytes) -> bytes:
    most = min(MAX_COMPRESSION * len(data) + 2**19, MAX_UNPACKED_BYTES)
    try:
        data = zlib.decompressobj(wbits=31).decompress(data, most + 1)
    except zlib.error as error:
        raise InputError("it is compressed, but damaged") from error
    if len(data) > most:
        raise InputError(f"it unpacks to more than the limit of {most:,} bytes; unpack it first")
    return data


def _text_of(data: bytes) -> str:
    if data.startswith(_GZIP):
        data = _unpacked(data)
    declared = None if marked_encoding(data) else _DECLARED.match(data)
    encoding = declared[1].decode().lower() if declared else ""
    # The declaration was just read as ASCII, so one that says UTF-16 is out of date.
    return decode_or_warn(data, None if encoding.startswith("utf-16") else encoding or None)
