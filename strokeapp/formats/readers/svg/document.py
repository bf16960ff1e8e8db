"""What an SVG document paints, as one drawing for each of its pages."""

from itertools import pairwise

from strokeapp.engine.box import Box
from strokeapp.formats.readers.svg import geometry, styles
from strokeapp.formats.readers.svg.scene import PAINTED, Frame, Placed, Scene
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.vector.drawing import Area, Drawing, Picture, Shape, Subpath, Text

_MIN_PAGE_SIZE = 300


class SvgDocument:
    def __init__(self, source: Source, root: Element) -> None:
        self._source, self._root = source, root
        self._scene = Scene(source, root)
        with source.at(root.line):
            self._top = Frame(*geometry.viewport(root, root, None), {})
            self._pages = self._nested_pages() or [Placed(root, self._top)]
        self.page_count = len(self._pages)

    def drawing(self, number: int) -> Drawing:
        page = self._pages[number - 1]
        with self._source.at(page.element.line):
            drawing = Drawing(self._page_box(page))
        is_styled = False
        for leaf in self._scene.page_leaves(page):
            with self._source.at(leaf.element.line):
                if leaf.element.tag == "image":
                    drawing.pictures.append(Picture(_box(leaf)))
                elif leaf.element.tag == "text":
                    drawing.texts.append(_text(leaf))
                elif subpaths := self._scene.subpaths(leaf):
                    drawing.shapes.append(_shape(subpaths, leaf.frame))
                    is_styled |= "fill" in leaf.frame.style or "stroke" in leaf.frame.style
        if not is_styled:
            _stroke_if_open(drawing.shapes)
        return drawing

    def _nested_pages(self) -> list[Placed]:
        """A notebook can be a column of `svg` elements, with nothing else but a background."""
        painted = [child for child in self._root.children if child.tag in PAINTED and child.tag != "rect"]
        if not all(child.tag == "svg" for child in painted) or self._root.get("transform"):
            return []
        frame = self._top._replace(style=self._scene.styles.of(self._root, {}))
        pages = [Placed(child, frame) for child in painted]
        boxes = list(map(self._page_box, pages))
        are_large = all(box and min(box.width, box.height) >= _MIN_PAGE_SIZE for box in boxes)
        are_apart = not any(one and other and one.shared_area(other) for one, other in pairwise(boxes))
        return pages if are_large and are_apart else []

    def _page_box(self, page: Placed) -> Box | None:
        sides = [page.element.get(name) for name in ("width", "height")]
        has_size = all(side and not side.endswith("%") for side in sides)
        if page.element is not self._root:
            return _box(page) if has_size else None
        if not has_size and not page.element.get("viewbox"):
            return None
        width, height = self._top.size
        left, top = (geometry.viewbox(page.element) or (0, 0))[:2]
        return Area.of_box(Box(left, top, left + width, top + height), self._top.matrix).box


def _box(placed: Placed) -> Box:
    element, frame = placed
    width, height = (geometry.length(element, *side) for side in zip(("width", "height"), frame.size, strict=True))
    return Area.of_box(Box(0, 0, width, height), frame.matrix.after(geometry.shift(element, frame.size))).box


def _text(placed: Placed) -> Text:
    """Its box is only the point at which it starts. Digits do not count: they often number the strokes."""
    x, y = (styles.number(placed.element.attributes, name) for name in "xy")
    letters = sum(character.isalpha() for part in placed.element.walk() for character in part.text)
    return Text(Area.of_box(Box(x, y, x, y), placed.frame.matrix).box, letters)


def _shape(subpaths: list[Subpath], frame: Frame) -> Shape:
    width = styles.number(frame.style, "stroke-width") * frame.matrix.scale
    stroke = styles.paint(frame.style, "stroke") if width > 0 else None
    # Programs that write a pen's lines often forget to turn the fill off.
    fill = styles.paint(frame.style, "fill", "none" if stroke else "black")
    if stroke and frame.erases:
        fill, stroke = None, stroke._replace(erases=True)
    area = Area(subpaths, frame.style.get("fill-rule") == "evenodd")
    return Shape(area, fill, stroke, width, frame.clips, frame.is_glyph and not stroke)


def _stroke_if_open(shapes: list[Shape]) -> None:
    """Open paths with no style at all are meant as lines, although SVG would fill them."""
    if not any(subpath.is_closed for shape in shapes for subpath in shape.area.subpaths):
        for shape in shapes:
            shape.fill, shape.stroke = None, shape.fill
