"""Which properties an element declares: by attribute, style sheet and `style`, in that order."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from plotroom.devices.svg.document import Document, Element
from plotroom.display.errors import InputError

MAX_SELECTOR_TESTS = 100_000
"""How often selectors may be tried, beyond `_TESTS_AN_ELEMENT` times for each element."""

PROPERTIES = frozenset(
    """alignment-baseline baseline-shift clip-path clip-rule color display dominant-baseline fill
    fill-opacity fill-rule filter font font-size font-style marker marker-end marker-mid
    marker-start mask opacity overflow stop-color stop-opacity stroke stroke-dasharray
    stroke-dashoffset stroke-opacity stroke-width text-anchor transform transform-box
    transform-origin vector-effect visibility white-space xml:space""".split()
)

Declarations = dict[str, str]

_TESTS_AN_ELEMENT = 100
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_PART = re.compile(
    r"""(?P<join>\s*>\s*|\s+)|(?P<tag>\*|[\w-]+)|\#(?P<id>[\w-]+)|\.(?P<class>[\w-]+)
    |\[(?P<name>[\w-]+)(?:=["']?(?P<value>[^\]"']*)["']?)?\]|:(?P<state>root|first-child|last-child)
    """,
    re.VERBOSE,
)
_FONT_SIZE = re.compile(r"(?<![\d.])[\d.]++(?:px|pt|pc|mm|cm|in|r?em|ex|%)")

# One condition of a selector: its kind, a name and perhaps a value.
_Test = tuple[str, str, str | None]


@dataclass(frozen=True)
class _Rule:
    rank: tuple[int, int, int, int]
    steps: list[tuple[bool, list[_Test]]]
    """From the element outwards: its conditions, and whether the next step is its very parent."""
    body: str


@lru_cache(maxsize=4096)
def _declarations(body: str) -> tuple[Declarations, Declarations]:
    """Return a block's ordinary and its `!important` declarations."""
    both: tuple[Declarations, Declarations] = {}, {}
    for part in _COMMENT.sub("", body).split(";"):
        name, _, value = part.partition(":")
        name, (value, stress, _) = name.strip().lower(), value.partition("!")
        if name == "font":
            slanted = re.search(r"\b(italic|oblique)\b", value)
            both[bool(stress)]["font-style"] = slanted[0] if slanted else "normal"
            if size := _FONT_SIZE.search(value):
                both[bool(stress)]["font-size"] = size[0]
        elif name in PROPERTIES and value.strip():
            both[bool(stress)][name] = value.strip()
    return both


def _blocks(sheet: str) -> Iterator[tuple[str, str]]:
    """Yield the head and the body of each outermost rule. A statement has no body."""
    depth = start = opened = 0
    for mark in re.finditer(r"[{};]", sheet):
        if mark[0] == "{":
            opened = opened if depth else mark.start()
            depth += 1
        elif mark[0] == "}" and depth:
            depth -= 1
            if not depth:
                yield sheet[start:opened].strip(), sheet[opened + 1 : mark.start()]
                start = mark.end()
        elif not depth:
            yield sheet[start : mark.start()].strip(), ""
            start = mark.end()


def _rule(selector: str, body: str, order: int) -> _Rule | None:
    steps: list[tuple[bool, list[_Test]]] = [(False, [])]
    place = 0
    while place < len(selector):
        if not (part := _PART.match(selector, place)):
            return None
        place, kind = part.end(), part.lastgroup or ""
        if kind == "join":
            steps.append((">" in part[0], []))
        elif part["name"]:
            steps[-1][1].append(("attribute", part["name"], part["value"]))
        elif part[0] != "*":
            steps[-1][1].append((kind, part[kind], None))
    kinds = [test[0] for _, tests in steps for test in tests]
    ids, tags = kinds.count("id"), kinds.count("tag")
    return _Rule((ids, len(kinds) - ids - tags, tags, order), steps[::-1], body)


def _passes(element: Element, kind: str, name: str, value: str | None) -> bool:
    attributes = element.attributes
    match kind:
        case "tag":
            return element.tag == name
        case "id":
            return attributes.get("id") == name
        case "class":
            return name in attributes.get("class", "").split()
        case "attribute":
            return name in attributes and value in (None, attributes[name])
    if element.parent is None or name == "root":
        return element.parent is None
    siblings = element.parent.content if name == "first-child" else reversed(element.parent.content)
    return element is next(each for each in siblings if isinstance(each, Element))


class Cascade:
    """A document's style sheets, each rule filed under something that its elements must have."""

    def __init__(self, document: Document) -> None:
        self._rules: defaultdict[tuple[str, str], list[_Rule]] = defaultdict(list)
        self._known: dict[Element, Declarations] = {}
        self._tests_left = MAX_SELECTOR_TESTS
        order = 0
        for sheet in document.sheets:
            text = "".join(part for part in sheet.content if isinstance(part, str))
            for head, body in _blocks(_COMMENT.sub("", text)):
                if head.startswith("@import"):
                    document.skipped.add("style sheets in other files are not read", sheet.line)
                elif head.startswith("@media"):
                    document.skipped.add("@media rules are not applied", sheet.line)
                elif head and not head.startswith("@") and any(_declarations(body)):
                    order += 1
                    for selector in head.split(","):
                        if selector.strip() and (rule := _rule(selector.strip(), body, order)):
                            self._file(rule)
                        elif not re.search(":(hover|active|focus)", selector):
                            document.skipped.add(
                                "unknown CSS selectors are not applied", sheet.line
                            )

    def _file(self, rule: _Rule) -> None:
        names = {kind: name for kind, name, _ in rule.steps[0][1]}
        kind = next((kind for kind in ("id", "class", "tag") if kind in names), "")
        self._rules[kind, names.get(kind, "")].append(rule)

    def declared(self, element: Element) -> Declarations:
        """Return the winning value of each property that is set on the element itself."""
        attributes = element.attributes
        if not self._rules and "style" not in attributes and PROPERTIES.isdisjoint(attributes):
            return {}
        if element in self._known:
            return self._known[element]
        found = {name: value.strip() for name, value in attributes.items() if name in PROPERTIES}
        bodies = [rule.body for rule in self._matching(element)] if self._rules else []
        blocks = [_declarations(body) for body in (*bodies, attributes.get("style", ""))]
        for importance in (0, 1):
            for block in blocks:
                found |= block[importance]
        self._known[element] = found
        return found

    def _matching(self, element: Element) -> list[_Rule]:
        self._tests_left += _TESTS_AN_ELEMENT
        keys = [("", ""), ("tag", element.tag), ("id", element.attributes.get("id", ""))]
        keys += [("class", name) for name in element.attributes.get("class", "").split()]
        rules = (rule for key in keys for rule in self._rules.get(key, ()))
        return sorted(
            (rule for rule in rules if self._selects(rule, element)), key=lambda r: r.rank
        )

    def _selects(self, rule: _Rule, element: Element) -> bool:
        # All the ancestors that a step might mean are kept together, so nothing is tried twice.
        candidates = [element]
        for is_child, tests in rule.steps:
            self._tests_left -= len(candidates) * (len(tests) or 1)
            if self._tests_left < 0:
                raise InputError(
                    f"line {element.line}: the style sheets pass the limit of {_TESTS_AN_ELEMENT}"
                    " selector tests an element; use classes or attributes"
                )
            passed = [each for each in candidates if all(_passes(each, *test) for test in tests)]
            if not passed:
                return False
            if is_child:
                candidates = [each.parent for each in passed if each.parent]
            elif tests is not rule.steps[-1][1]:
                candidates = list(_ancestors(passed[0]))
        return True


def _ancestors(element: Element) -> Iterator[Element]:
    while element.parent:
        element = element.parent
        yield element
