"""Walking an SVG document in the order of painting, through its references, clips, masks and filters."""

from collections.abc import Iterator
from typing import NamedTuple

from strokeapp.formats import limits
from strokeapp.formats.points.colours import BLACK
from strokeapp.formats.readers.svg import geometry, styles
from strokeapp.formats.readers.svg.geometry import Size
from strokeapp.formats.readers.svg.styles import Style, Styles
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted
from strokeapp.formats.vector.drawing import Area, Budget, Matrix, Subpath

_LEAVES = (*geometry.SHAPES, "image", "text")
PAINTED = (*_LEAVES, "g", "a", "switch", "svg", "use")


class Frame(NamedTuple):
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
    """It is part of a clip or a mask. Their own clips and masks are not followed, as they could form a loop."""
    erases: bool = False


class Placed(NamedTuple):
    element: Element
    frame: Frame


class Scene:
    def __init__(self, source: Source, root: Element) -> None:
        self._source, self._root = source, root
        self.styles = Styles(root)
        self._by_id = {element.get("id"): element for element in root.walk() if element.get("id")}
        self._visits = self._characters = 0
        self._budget = Budget()
        self._clips: dict[tuple[Element, Matrix], Area] = {}

    def page_leaves(self, page: Placed) -> Iterator[Placed]:
        """The shapes, pictures and texts that show."""
        self._budget = Budget()
        return self._leaves([page])

    def subpaths(self, shape: Placed) -> list[Subpath]:
        subpaths = list(geometry.subpaths(shape.element, shape.frame.matrix, shape.frame.size))
        self._budget.spend(len(subpaths), sum(len(subpath.controls) for subpath in subpaths))
        return subpaths

    def _leaves(self, tops: list[Placed]) -> Iterator[Placed]:
        waiting = [(placed, False) for placed in reversed(tops)]
        while waiting:
            (element, outer), is_leaf = waiting.pop()
            if is_leaf:
                yield Placed(element, outer)
                continue
            self._count(element, outer.uses)
            style = self.styles.of(element, outer.style)
            if style.get("display") == "none" or not (
                element.tag in PAINTED or (element.tag == "symbol" and outer.user)
            ):
                continue
            with self._source.at(element.line):
                placed = Placed(element, self._frame(element, style, outer))
                mask = self._mask_leaves(placed)
            if painted := self._painted_through(placed, mask):
                waiting += ((leaf, True) for leaf in reversed(painted))
                continue
            if len(mask) == 1 and (fill := styles.paint(mask[0].frame.style, "fill", "black")):
                style["opacity"] = f"{styles.number(style, 'opacity') * fill.opacity:f}"  # As cairo fades a group.
            waiting += ((leaf, True) for leaf in _erasers(mask))
            if element.tag not in _LEAVES:
                waiting += ((inner, False) for inner in reversed(self._inner(placed)))
            elif style.get("visibility") not in ("hidden", "collapse"):
                yield placed

    def _frame(self, element: Element, style: Style, outer: Frame) -> Frame:
        matrix, size, clips = outer.matrix.after(geometry.transform(element.get("transform"))), outer.size, outer.clips
        is_nested = element.tag in ("svg", "symbol") and element is not self._root
        if element.tag == "use" or is_nested:
            matrix = matrix.after(geometry.shift(element, size))
        clip = self._referred(style, "clip-path")
        if clip and clip.get("clippathunits") != "objectBoundingBox" and not outer.is_aside:
            clips += (self._clip_area(clip, matrix, size),)
        if is_nested:
            fitting, size = geometry.viewport(element, outer.user or element, size)
            matrix = matrix.after(fitting)
        return outer._replace(matrix=matrix, size=size, style=style, clips=clips, user=None)

    def _inner(self, group: Placed) -> list[Placed]:
        if group.element.tag == "use":
            return self._used(group)
        return self._filter_layers(group.frame) or [Placed(child, group.frame) for child in group.element.children]

    def _used(self, placed: Placed) -> list[Placed]:
        use, frame = placed
        if not (target := self._target(use)):
            self._source.warn(f"{quoted(use.get('href'))} is not in this file, so it is left out", use.line)
            return []
        # A font's letter is one bare path, which takes its colour from each place that uses it.
        path = _only_descendant(target)
        is_glyph = path.tag == "path" and "fill" not in self.styles.of(path, {})
        return [Placed(target, frame._replace(uses=frame.uses + 1, user=use, is_glyph=is_glyph))]

    def _clip_area(self, clip: Element, matrix: Matrix, size: Size) -> Area:
        if (clip, matrix) not in self._clips:
            leaves = self._shapes_aside(clip, Frame(matrix.after(geometry.transform(clip.get("transform"))), size, {}))
            even_odd = len(leaves) == 1 and leaves[0].frame.style.get("clip-rule") == "evenodd"
            self._clips[clip, matrix] = Area([subpath for leaf in leaves for subpath in self.subpaths(leaf)], even_odd)
        return self._clips[clip, matrix]

    def _mask_leaves(self, placed: Placed) -> list[Placed]:
        """The shapes that paint an element's mask. A mask that is inverted by a filter is not applied."""
        mask = self._referred(placed.frame.style, "mask")
        if not mask or placed.frame.is_aside or any(map(self._is_inverted, mask.children)):
            return []
        shapes = self._shapes_aside(mask, placed.frame)
        return [
            leaf for leaf in shapes if leaf.element.tag != "rect" or styles.number(leaf.frame.style, "fill-opacity")
        ]

    def _is_inverted(self, element: Element) -> bool:
        effect = self._referred(self.styles.of(element, {}), "filter")
        return bool(effect and any("-1" in part.get("values").split() for part in effect.all("fecolormatrix")))

    def _shapes_aside(self, parent: Element, frame: Frame) -> list[Placed]:
        inner = frame._replace(style=self.styles.of(parent, {}), is_aside=True)
        leaves = self._leaves([Placed(child, inner) for child in parent.children])
        return [leaf for leaf in leaves if leaf.element.tag in geometry.SHAPES]

    def _painted_through(self, placed: Placed, mask: list[Placed]) -> list[Placed]:
        """To blend a path, cairo fills a rectangle through a mask of that path."""
        rectangle = _only_descendant(placed.element)
        if len(mask) != 1 or mask[0].element.tag == "rect" or rectangle.tag != "rect":
            return []
        (path, frame), colour = mask[0], self.styles.of(rectangle, placed.frame.style)
        name = "stroke" if styles.paint(frame.style, "stroke") else "fill"
        paint = {name: colour.get("fill", "black"), f"{name}-opacity": colour.get("fill-opacity", "1")}
        blending = {key: colour[key] for key in ("opacity", "mix-blend-mode") if key in colour}
        return [Placed(path, frame._replace(style=frame.style | paint | blending))]

    def _filter_layers(self, frame: Frame) -> list[Placed]:
        """Cairo blends by a filter of two images: the new paint, and all that was painted before it."""
        effect = self._referred(frame.style, "filter")
        images = [image for part in (effect.all("feimage") if effect else ()) if (image := self._target(part))]
        if not effect or len(images) != 2:
            return []
        new, earlier = images
        plain = frame._replace(style={"opacity": frame.style["opacity"]})
        if new.get("filter"):  # It is a blend itself, and so has the earlier paint in it.
            return [Placed(new, plain)]
        blended = plain._replace(style=plain.style | {"mix-blend-mode": "multiply"}) if effect.all("feblend") else plain
        return [Placed(earlier, plain), Placed(new, blended)]

    def _referred(self, style: Style, name: str) -> Element | None:
        return self._by_id.get(styles.referred_id(style, name))

    def _target(self, element: Element) -> Element | None:
        reference = element.get("href")
        return self._by_id.get(reference[1:]) if reference.startswith("#") else None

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


def _only_descendant(element: Element) -> Element:
    while len(element.children) == 1:
        element = element.children[0]
    return element


def _erasers(mask: list[Placed]) -> Iterator[Placed]:
    """Drawing programs on the web erase by black strokes in a mask."""
    for element, frame in mask:
        if (stroke := styles.paint(frame.style, "stroke")) and stroke.colour == BLACK:
            yield Placed(element, frame._replace(erases=True))
