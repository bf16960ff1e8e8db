"""What an SVG document paints, as one drawing for each of its pages."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from strokeapp.formats import limits
from strokeapp.formats.readers.svg import geometry, styles
from strokeapp.formats.readers.svg.geometry import Size
from strokeapp.formats.readers.svg.styles import Style, Styles
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted
from strokeapp.formats.vector.drawing import Area, Budget, Drawing, Matrix, Picture, Shape, Subpath, Text
from strokeapp.formats.vector.polylines import Box

_GROUPS = ("g", "a", "switch")
_PAINTED = (*_GROUPS, *geometry.SHAPES, "svg", "use", "image", "text")
_MIN_PAGE_SIZE = 300


class _Frame(NamedTuple):
    """What an element takes from those round it."""

    matrix: Matrix
    size: Size
    style: Style
    clips: tuple[Area, ...] = ()
    uses: int = 0
    """How many references lead to it."""
    user: Element | None = None
    """The `use` element that refers to this very element."""
    is_glyph: bool = False
    is_aside: bool = False
    """It is part of a clip or a mask."""


class SvgDocument:
    def __init__(self, source: Source, root: Element) -> None:
        self._source, self._root = source, root
        self._styles = Styles(root)
        self._by_id = {element.get("id"): element for element in root.walk() if element.get("id")}
        self._visits = self._characters = 0
        self._budget = Budget()
        self._clips: dict[tuple[Element, Matrix], Area] = {}
        with source.at(root.line):
            self._top = _Frame(*geometry.viewport(root, root, None), {})
            self.pages = self._nested_pages() or [root]

    def drawing(self, page: Element) -> Drawing:
        self._budget = Budget()
        with self._source.at(page.line):
            drawing = Drawing(self._page_box(page))
        top = self._top if page is self._root else self._top._replace(style=self._styles.of(self._root, {}))
        is_styled = False
        for element, frame in self._leaves(page, top):
            with self._source.at(element.line):
                self._add(element, frame, drawing)
            is_styled |= element.tag in geometry.SHAPES and bool({"fill", "stroke"} & frame.style.keys())
        if not is_styled:
            _as_lines_if_open(drawing)
        return drawing

    def _nested_pages(self) -> list[Element]:
        """A notebook can be a column of `svg` elements, with nothing else but a background."""
        painted = [child for child in self._root.children if child.tag in _PAINTED and child.tag != "rect"]
        if not all(child.tag == "svg" for child in painted) or self._root.get("transform"):
            return []
        boxes = [self._page_box(child) for child in painted]
        are_large = all(box and min(box.width, box.height) >= _MIN_PAGE_SIZE for box in boxes)
        are_apart = not any(one and other and one.shared_area(other) for one, other in pairwise(boxes))
        return painted if are_large and are_apart else []

    def _page_box(self, page: Element) -> Box | None:
        sides = [page.get(name) for name in ("width", "height")]
        has_size = all(side and not side.endswith("%") for side in sides)
        if page is not self._root:
            return self._placed_box(page, self._top) if has_size else None
        if not has_size and not page.get("viewbox"):
            return None
        width, height = self._top.size
        return Box(0, 0, abs(self._top.matrix.x) * width, abs(self._top.matrix.y) * height)

    def _placed_box(self, element: Element, frame: _Frame) -> Box:
        width, height = (geometry.length(element, *side) for side in zip(("width", "height"), frame.size, strict=True))
        return Area.of_box(Box(0, 0, width, height), frame.matrix.after(geometry.shift(element, frame.size))).box

    def _leaves(self, top: Element, top_frame: _Frame) -> Iterator[tuple[Element, _Frame]]:
        """The shapes, pictures and texts that show, in the order painted."""
        waiting = [(top, top_frame)]
        while waiting:
            element, outer = waiting.pop()
            self._count(element, outer.uses)
            style = self._styles.of(element, outer.style)
            is_painted = element.tag in _PAINTED or element is top or (element.tag == "symbol" and outer.user)
            if style.get("display") == "none" or not is_painted:
                continue
            with self._source.at(element.line):
                frame = self._frame(element, style, outer)
            if layers := self._filter_layers(frame):
                waiting += reversed(layers)
            elif element.tag == "use":
                waiting += self._used(element, frame)
            elif element.tag not in (*geometry.SHAPES, "image", "text"):
                waiting += ((child, frame) for child in reversed(element.children))
            elif style.get("visibility") not in ("hidden", "collapse"):
                yield element, frame

    def _frame(self, element: Element, style: Style, outer: _Frame) -> _Frame:
        matrix, size, clips = outer.matrix.after(geometry.transform(element.get("transform"))), outer.size, outer.clips
        is_nested = element.tag in ("svg", "symbol") and element is not self._root
        if element.tag == "use" or is_nested:
            matrix = matrix.after(geometry.shift(element, size))
        clip = self._by_id.get(styles.referred_id(style, "clip-path"))
        # A clip or a mask may have one of its own, and could refer to itself. Those are not followed.
        if clip and clip.get("clippathunits") != "objectBoundingBox" and not outer.is_aside:
            clips += (self._clip_area(clip, _Frame(matrix, size, {}, is_aside=True)),)
        if (mask := self._by_id.get(styles.referred_id(style, "mask"))) and not outer.is_aside:
            style["opacity"] = f"{styles.number(style, 'opacity') * self._mask_opacity(mask, size):f}"
        if is_nested:
            fitting, size = geometry.viewport(element, outer.user or element, size)
            matrix = matrix.after(fitting)
        return outer._replace(matrix=matrix, size=size, style=style, clips=clips, user=None)

    def _clip_area(self, clip: Element, frame: _Frame) -> Area:
        if (clip, frame.matrix) not in self._clips:
            leaves = [leaf for leaf in self._leaves(clip, frame) if leaf[0].tag in geometry.SHAPES]
            subpaths = [subpath for leaf in leaves for subpath in self._subpaths(*leaf)]
            even_odd = len(leaves) == 1 and leaves[0][1].style.get("clip-rule") == "evenodd"
            self._clips[clip, frame.matrix] = Area(subpaths, even_odd)
        return self._clips[clip, frame.matrix]

    def _mask_opacity(self, mask: Element, size: Size) -> float:
        """Cairo makes a group translucent by a mask of one translucent rectangle. Other masks are not applied."""
        leaves = list(self._leaves(mask, _Frame(Matrix(), size, {}, is_aside=True)))
        fill = styles.paint(leaves[0][1].style, "fill", "black") if len(leaves) == 1 else None
        return fill.opacity if fill else 1

    def _filter_layers(self, frame: _Frame) -> list[tuple[Element, _Frame]]:
        """Cairo blends by a filter of two images: the new paint, and then all that was painted before it."""
        effect = self._by_id.get(styles.referred_id(frame.style, "filter"))
        images = [self._target(image) for image in effect.all("feimage")] if effect else []
        if not effect or len(images) != 2 or not images[0] or not images[1]:
            return []
        plain = frame._replace(style={"opacity": frame.style["opacity"]})
        blended = plain._replace(style=plain.style | {"mix-blend-mode": "multiply"}) if effect.all("feblend") else plain
        return [(images[1], plain), (images[0], blended)]

    def _target(self, element: Element) -> Element | None:
        reference = element.get("href")
        return self._by_id.get(reference[1:]) if reference.startswith("#") else None

    def _used(self, use: Element, frame: _Frame) -> list[tuple[Element, _Frame]]:
        if not (target := self._target(use)):
            self._source.warn(f"{quoted(use.get('href'))} is not in this file, so it is left out", use.line)
            return []
        # A font's letter is one bare path, which takes its colour from each place that uses it.
        path = target.children[0] if len(target.children) == 1 else target
        is_glyph = path.tag == "path" and "fill" not in self._styles.of(path, {})
        return [(target, frame._replace(uses=frame.uses + 1, user=use, is_glyph=is_glyph))]

    def _add(self, element: Element, frame: _Frame, drawing: Drawing) -> None:
        if element.tag == "image":
            drawing.pictures.append(Picture(self._placed_box(element, frame)))
        elif element.tag == "text":
            # Only its place counts, and x and y can be lists.
            start = complex(*(styles.number({name: element.get(name)}, name) for name in "xy"))
            box = Area.of_box(Box(start.real, start.imag, start.real, start.imag), frame.matrix).box
            drawing.texts.append(Text(box, sum(len(part.text.strip()) for part in element.walk())))
        elif subpaths := self._subpaths(element, frame):
            width = styles.number(frame.style, "stroke-width") * frame.matrix.scale
            stroke = styles.paint(frame.style, "stroke") if width > 0 else None
            # Programs that write a pen's lines often forget to turn the fill off.
            fill = styles.paint(frame.style, "fill", "none" if stroke else "black")
            area = Area(subpaths, frame.style.get("fill-rule") == "evenodd")
            drawing.shapes.append(Shape(area, fill, stroke, width, frame.clips, frame.is_glyph and not stroke))

    def _subpaths(self, element: Element, frame: _Frame) -> list[Subpath]:
        subpaths = list(geometry.subpaths(element, frame.matrix, frame.size))
        self._budget.spend(len(subpaths), sum(len(subpath.controls) for subpath in subpaths))
        return subpaths

    def _count(self, element: Element, uses: int) -> None:
        """References can multiply the work."""
        self._visits += 1
        self._characters += sum(map(len, element.attributes.values())) if element.tag != "image" else 0
        if uses > limits.NESTING:
            raise self._source.error("<use> elements refer to each other in a loop", element.line)
        self._source.limit(self._visits, limits.SVG_ELEMENTS, "SVG elements, counting each use", element.line)
        self._source.limit(
            self._characters, limits.VALUE_BYTES, "characters of shapes, counting each use", element.line
        )


def _as_lines_if_open(drawing: Drawing) -> None:
    """Open paths with no style at all are meant as lines, although SVG would fill them."""
    if not any(shape.is_glyph or subpath.is_closed for shape in drawing.shapes for subpath in shape.area.subpaths):
        for shape in drawing.shapes:
            shape.fill, shape.stroke = None, shape.fill
