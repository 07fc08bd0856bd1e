"""Walking the elements in painting order, to find what is drawn, where, and through what clip."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from plotroom.devices.svg import values
from plotroom.devices.svg.css import Declarations
from plotroom.devices.svg.document import MAX_DEPTH, Document, Element
from plotroom.devices.svg.shapes import SHAPES, Outline, outline_of
from plotroom.devices.svg.style import LINK, Style, Styles
from plotroom.devices.svg.text import Phrase, phrases_of
from plotroom.devices.svg.values import Matrix
from plotroom.display.curves import MOVE, flatten
from plotroom.display.errors import InputError
from plotroom.display.polylines import MAX_COORDINATE, Box, Ints, Point, Polylines, offsets_of
from plotroom.display.region import Region

MAX_COPIES = 500_000
"""The most elements that `use` may add. Each 200 characters of an element count as one more."""

MAX_POINTS = 5_000_000
"""The most corners and control points, before curves are flattened."""

MAX_CLIP_COPIES = 1_000
"""The most that clip paths may be worked out, in the same units, beyond the file's own size."""

_GROUPS = frozenset(["g", "a", "switch"])
_UNDRAWN = {
    "image": "images are left out",
    "foreignObject": "foreign objects are left out",
    "flowRoot": "flowed text is left out; convert it to text or paths",
    "script": "scripts are not run",
}
_DRAWN = SHAPES | _GROUPS | {"svg", "use", "text", *_UNDRAWN}


class Context(NamedTuple):
    """What an element takes from those round it. `matrix` leads to millimetres on the page."""

    matrix: Matrix
    viewport: Point
    style: Style = Style()
    clip: Region | None = None
    layers: tuple[Element, ...] = ()
    scaled_stroke: bool = True


@dataclass
class Scene:
    """Everything drawn, in order. The points of all the shapes wait to be worked on at once."""

    contexts: list[Context] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)
    phrases: dict[int, Phrase] = field(default_factory=dict)
    _sizes: list[int] = field(default_factory=list)
    _coordinates: "array[float]" = field(default_factory=lambda: array("d"))
    _codes: bytearray = field(default_factory=bytearray)

    def add(self, element: Element, context: Context, outline: Outline) -> None:
        if len(self._codes) + len(outline.codes) > MAX_POINTS:
            raise InputError(
                f"line {element.line}: the shapes pass the limit of {MAX_POINTS:,} points"
            )
        self.contexts.append(context)
        self.elements.append(element)
        self._sizes.append(len(outline.codes))
        self._coordinates.fromlist(outline.coordinates)
        self._codes += outline.codes

    def flattened(self) -> tuple[Polylines, Ints]:
        """Return all the lines on the page, and the line at which each shape starts."""
        matrices = np.array([context.matrix for context in self.contexts]).reshape(-1, 3, 2)
        owner = np.repeat(np.arange(len(self._sizes)), self._sizes)
        own, codes = np.array(self._coordinates).reshape(-1, 2), np.array(self._codes)
        with np.errstate(all="ignore"):
            points = own[:, :1] * matrices[owner, 0] + own[:, 1:] * matrices[owner, 1]
            points += matrices[owner, 2]
        if (wild := ~(np.abs(points) <= MAX_COORDINATE).all(axis=1)).any():
            line = self.elements[owner[wild.argmax()]].line
            raise InputError(f"line {line}: a point lies beyond the limit of {MAX_COORDINATE:g} mm")
        counts = np.bincount(owner[codes == MOVE], minlength=len(self._sizes))
        return flatten(points, codes), offsets_of(counts)


class Walker:
    """Turns a document's elements into a scene."""

    def __init__(self, document: Document) -> None:
        self._document, self._skipped = document, document.skipped
        self.styles = Styles(document)
        self._outlines: dict[tuple[Element, Point, float], Outline] = {}
        self._regions: dict[tuple[Element, Matrix, Region | None], Region] = {}
        self._weights: dict[Element, int] = {}
        self._clip_copies_left = MAX_CLIP_COPIES + 2 * document.weight
        self._depth = 0

    def scene(self, context: Context) -> Scene:
        """Return what the document draws, given the context that its viewport makes."""
        root, scene = self._document.root, Scene()
        copies = sum(self._weight(use, 0) for use in self._document.uses)
        if copies > MAX_COPIES + self._document.weight:
            raise InputError(
                f"line {max(self._document.uses, key=self._weights.__getitem__).line}: <use> asks"
                f" for more than the limit of {MAX_COPIES:,} copied elements; use fewer copies"
            )
        try:
            inner = self._entered(root, context)
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            raise InputError(
                f"line {root.line}: the <svg> element has unreadable numbers"
            ) from error
        if inner:
            self._visit(root.children, inner, scene)
        return scene

    def _weight(self, element: Element, depth: int) -> int:
        """Return the work of drawing an element, so that too much is refused before it starts."""
        if element not in self._weights:
            _check_depth(element, depth)
            target = self._document.linked(element) if element.tag == "use" else None
            parts = [target] if target else element.children
            self._weights[element] = element.weight + sum(self._weight(p, depth + 1) for p in parts)
        return self._weights[element]

    def _visit(self, elements: Iterable[Element], outer: Context, scene: Scene) -> None:
        self._depth += 1
        for element in elements:
            if element.tag not in _DRAWN:
                continue
            _check_depth(element, self._depth)
            try:
                if context := self._entered(element, outer):
                    self._draw(element, context, scene)
            except InputError:
                raise
            except (ValueError, OverflowError):
                what = f"<{element.tag}> elements with unreadable numbers are left out"
                self._skipped.add(what, element.line)
        self._depth -= 1

    def _entered(self, element: Element, context: Context) -> Context | None:
        """Return the context within an element, or None if the element is not shown."""
        if not (declared := self.styles.cascade.declared(element)):
            return context
        if declared.get("display", "").lower() == "none":
            self._skipped.quietly("elements or layers are hidden")
            return None
        style = self.styles.child(context.style, declared, context.viewport, element.line)
        matrix = context.matrix
        if "transform" in declared:
            matrix @= self._transform(element, declared, context)
        if not (style.opacity and matrix.scale):
            return None
        scaled = declared.get("vector-effect") != "non-scaling-stroke"
        context = Context(matrix, context.viewport, style, context.clip, context.layers, scaled)
        for effect in ("mask", "filter"):
            if declared.get(effect, "none") != "none":
                self._skipped.add(f"{effect}s are not applied", element.line)
        if declared.get("clip-path", "none") != "none":
            return self._clipped(element, declared["clip-path"], context)
        return context

    def _transform(self, element: Element, declared: Declarations, context: Context) -> Matrix:
        matrix = values.transform(declared["transform"])
        if "transform-origin" not in declared:
            return matrix
        box = Box(0, 0, *context.viewport)
        if declared.get("transform-box", "view-box") != "view-box":
            box = self._own_bounds(element, context) or box
        x, y = values.origin(declared["transform-origin"], box)
        return Matrix(e=x, f=y) @ matrix @ Matrix(e=-x, f=-y)

    def _draw(self, element: Element, context: Context, scene: Scene) -> None:
        tag = element.tag
        if tag in SHAPES:
            self._shape(element, context, scene)
        elif tag in _GROUPS:
            if element.attributes.get("inkscape:groupmode") == "layer":
                context = context._replace(layers=(*context.layers, element))
            children = element.children
            self._visit(_chosen(children) if tag == "switch" else children, context, scene)
        elif tag == "use":
            self._use(element, context, scene)
        elif tag == "svg":
            self._viewport(element, element.attributes, context, scene)
        elif tag == "text":
            for phrase in phrases_of(element, context.style, context.viewport, self.styles):
                scene.phrases[len(scene.contexts)] = phrase
                scene.add(element, context._replace(style=phrase.style), Outline())
        elif context.style.visible and (tag != "flowRoot" or element.children):
            self._skipped.add(_UNDRAWN[tag], element.line)

    def _shape(self, element: Element, context: Context, scene: Scene) -> None:
        style = context.style
        if "id" in element.attributes or self._document.uses:
            key = element, context.viewport, style.font_size
            outline = self._outlines[key] = self._outlines.get(key) or outline_of(*key)
        else:
            outline = outline_of(element, context.viewport, style.font_size)
        if outline.damaged:
            self._skipped.add("damaged shapes are drawn only as far as the damage", element.line)
        if outline.codes and style.visible:
            scene.add(element, context, outline)
            if style.markers and element.tag not in ("rect", "circle", "ellipse"):
                self._skipped.add("markers, such as arrowheads, are left out", element.line)

    def _use(self, use: Element, context: Context, scene: Scene) -> None:
        if (target := self._document.linked(use)) is None:
            self._skipped.add("references to what is not in the file are left out", use.line)
            return
        if "x" in use.attributes or "y" in use.attributes:
            context = context._replace(matrix=context.matrix @ _shift(use.attributes, context))
        if target.tag not in ("symbol", "svg"):
            self._visit([target], context, scene)
        elif inner := self._entered(target, context):
            size = {
                name: use.attributes[name] for name in ("width", "height") & use.attributes.keys()
            }
            self._viewport(target, target.attributes | size, inner, scene)

    def _viewport(
        self, element: Element, attributes: dict[str, str], context: Context, scene: Scene
    ) -> None:
        width, height = size = _pair(attributes, ("width", "height"), "100%", context)
        if min(size) <= 0:
            return
        matrix, clip = context.matrix @ _shift(attributes, context), context.clip
        if self.styles.cascade.declared(element).get("overflow") not in ("visible", "auto"):
            window = Region.of(Polylines.of([matrix.points(Box(0, 0, width, height).ring)]))
            clip = window & clip if clip else window
        if box := values.view_box(attributes.get("viewBox")):
            matrix @= values.viewing(box, size, attributes.get("preserveAspectRatio", ""))
            size = box[2:]
        self._visit(
            element.children, context._replace(matrix=matrix, viewport=size, clip=clip), scene
        )

    def _clipped(self, element: Element, link: str, context: Context) -> Context | None:
        named = LINK.fullmatch(link)
        path = self._document.named.get(named[1][1:]) if named and named[1][:1] == "#" else None
        if path is None or path.tag != "clipPath":
            self._skipped.add("clip paths that are not in the file are not applied", element.line)
            return context
        matrix = context.matrix
        if element.tag == "use":
            matrix @= _shift(element.attributes, context)
        if path.attributes.get("clipPathUnits") == "objectBoundingBox":
            if not (box := self._own_bounds(element, context)):
                return None
            matrix = context.matrix @ Matrix(box.width, 0, 0, box.height, box.x0, box.y0)
        key = path, matrix, context.clip
        if key not in self._regions:
            region = self._region(path, Context(matrix, context.viewport))
            self._regions[key] = region & context.clip if context.clip else region
        return context._replace(clip=self._regions[key])

    def _region(self, path: Element, context: Context) -> Region:
        self._spend(path)
        scene = Scene()
        self._depth += 2
        _check_depth(path, self._depth)
        if inner := self._entered(path, context):
            self._visit(path.children, inner, scene)
        self._depth -= 2
        lines, firsts = scene.flattened()
        parts = []
        for index, own in enumerate(scene.contexts):
            if index in scene.phrases:
                self._skipped.add("text in clip paths is left out", scene.elements[index].line)
            part = Region.of(lines.take(np.arange(*firsts[index : index + 2])), own.style.clip_rule)
            parts.append(part & own.clip if own.clip else part)
        return parts[0] if len(parts) == 1 else Region.union(parts)

    def _own_bounds(self, element: Element, context: Context) -> Box | None:
        """Return the box round an element's shapes, in its own user units."""
        self._spend(element)
        scene, scale = Scene(), context.matrix.scale
        self._draw(element, Context(Matrix(a=scale, d=scale), context.viewport), scene)
        lines, _ = scene.flattened()
        return Box.around(lines.points / scale)

    def _spend(self, element: Element) -> None:
        self._clip_copies_left -= self._weight(element, 0)
        if self._clip_copies_left < 0:
            raise InputError(
                f"line {element.line}: clip paths ask for more than the limit of"
                f" {MAX_CLIP_COPIES:,} copied elements; clip a group, not each of its members"
            )


def _check_depth(element: Element, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(
            f"line {element.line}: references go round in a circle, or nest deeper than the limit"
            f" of {MAX_DEPTH}"
        )


def _pair(
    attributes: dict[str, str], names: tuple[str, str], usual: str, context: Context
) -> Point:
    across, down = (
        values.length(
            attributes.get(name, usual).replace("auto", usual), whole, context.style.font_size
        )
        for name, whole in zip(names, context.viewport, strict=True)
    )
    return across, down


def _shift(attributes: dict[str, str], context: Context) -> Matrix:
    x, y = _pair(attributes, ("x", "y"), "0", context)
    return Matrix(e=x, f=y)


def _chosen(children: list[Element]) -> list[Element]:
    """Return the child of a `switch` that suits a reader of English with no extensions."""
    return [
        child
        for child in children
        if child.tag in _DRAWN - {"foreignObject"}
        and "requiredExtensions" not in child.attributes
        and "en" in child.attributes.get("systemLanguage", "en")
    ][:1]
