"""Lay out a formula's tree in one writer's style: one slot per symbol, in the order written.

`size` is the x-height of the text at hand, and y runs down from the baseline. The numbers that multiply `size` are
tuned lengths in x-heights. `tight` rows, such as scripts, have smaller gaps.
"""

from random import Random

from strokeapp.engine.box import Box
from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, SPELLINGS
from strokeapp.notation.phrases import closers
from strokeapp.notation.tree import (
    ACCENTS,
    BRACES,
    DECIMAL_COMMA,
    FRACTION,
    FUNCTIONS,
    LIMIT_FUNCTIONS,
    LINES,
    OVERBRACE,
    PRIME,
    QUAD,
    ROOT,
    TABLE,
    WORDS,
    Node,
    Part,
    Row,
    is_integral,
    role,
)
from tools.formulas.synthesis.blocks import Block, Slot
from tools.formulas.synthesis.joined_words import JOINED_WORDS
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.symbol_sizing import SymbolSizer
from tools.formulas.synthesis.writer_style import WriterStyle

_MIN_SIZE = 0.31
"""The smallest x-height, however deeply scripts are nested."""
_MIN_FRACTION_SIZE = 1.3 * _MIN_SIZE
_MAX_SCRIPT_SCALE = 0.95
_MAX_ACCENT_HEIGHTS, _MAX_OTHER_ACCENT_HEIGHT = {r"\hat": 0.8, r"\vec": 0.7, r"\tilde": 0.5, r"\bar": 0.25}, 0.4
_SHORT_LETTERS = {*"acemnorsuvwxz", *[r"\alpha", r"\epsilon", r"\mu", r"\nu", r"\omega", r"\sigma", r"\tau"]}

# Spaces between two symbols, in the writer's gaps.
_SPACE, _TIGHT_SPACE, _TIGHT_OPERATOR_SPACE, _FUNCTION_SPACE = 0.85, 0.6, 0.8, 1.4
_WIDE_GAPS, _WORD_GAPS = (1.5, 7), (0.4, 2)
"""The ranges of the extra space, in x-heights, of a wide gap and beside a word."""

# Probabilities.
_SPACE_BEFORE_D = 0.5
_WORD_JOINED, _LARGE_INITIAL = 0.85, 0.2
_INTEGRAL_LIMITS_STACKED, _LEFT_SCRIPT_FIRST = 0.2, 0.7
_CONTENT_BEFORE_ROOT, _INDEX_BEFORE_ROOT, _BASE_BEFORE_ACCENT = 0.12, 0.4, 0.9

_LEFT, _CENTRE = 0, 0.5
_MOSTLY_LEFT, _MOSTLY_CENTRED = (_LEFT, _LEFT, _CENTRE), (_CENTRE, _CENTRE, _CENTRE, _LEFT)
"""Alignments to choose from for the cells of a table."""


class Layout:
    def __init__(self, bank: SymbolBank, style: WriterStyle, random: Random) -> None:
        self._style, self._random = style, random
        self._sizer = SymbolSizer(bank, style, random)
        self._noise, self._factor = self._sizer.noise, self._sizer.factor

    def row(self, row: Row, size: float = 1, tight: bool = False) -> Block:
        whole, previous_label, baseline, wide_gap = None, "", 0.0, 0.0
        for node, block in zip(row, self._blocks(row, size), strict=True):
            if node.label == QUAD:
                wide_gap = self._random.uniform(*_WIDE_GAPS)
            if block is None:
                continue
            baseline += self._noise(0.045) * size
            down = baseline + self._noise(0.09) * size
            if whole is None:
                whole = block.move(-block.left, down)
            else:
                gap = size * self._style.gap * self._space(previous_label, node.label, tight) * self._factor(0.35)
                is_beside_word = previous_label in WORDS or node.label in WORDS
                gap += size * (self._noise(0.09) + wide_gap + is_beside_word * self._random.uniform(*_WORD_GAPS))
                whole.extend(block.move(whole.right + gap - block.left, down))
            previous_label, wide_gap = node.label, 0.0
        return whole

    def _space(self, before: str, after: str, tight: bool) -> float:
        if {role(before), role(after)} & {"binary", "relation"} or role(before) == "punctuation":
            return _TIGHT_OPERATOR_SPACE if tight else self._style.operator_gap
        if before in FUNCTIONS or after in FUNCTIONS or (after == "d" and self._chance(_SPACE_BEFORE_D)):
            return _FUNCTION_SPACE
        return _TIGHT_SPACE if tight else _SPACE

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _blocks(self, row: Row, size: float) -> list[Block | None]:
        """Return one block per node. A gap has None, and so has a table, which joins its opening bracket's block."""
        blocks = [None if _is_bracket(node) or node.label == QUAD else self._node(node, size) for node in row]
        # Brackets are sized after their content, from the innermost outwards.
        for place, (start, stop) in _bracket_spans(row):
            content = [block for block in blocks[start + 1 : stop] if block]
            is_tall = any(node.label in (TABLE, FRACTION) for node in row[start:stop])
            blocks[place] = self._bracket(row[place], content, is_tall, size)
        for place, node in enumerate(row):
            if node.label == TABLE:
                bracket, table = blocks[place - 1], blocks[place]
                gap = size * self._random.uniform(0.1, 0.9)
                bracket.attach(table.move(bracket.right + gap - table.left, 0), bracket.first, Link.INSIDE)
                blocks[place] = None
        return blocks

    def _bracket(self, node: Node, content: list[Block], is_tall: bool, size: float) -> Block:
        ascender = self._style.ascender
        default_top = -size * (1 + ascender) / 2
        top = min([default_top, *(block.top for block in content)])
        bottom = max([0, *(block.bottom for block in content)])
        if not is_tall:  # Scripts often stick out of their brackets.
            top, bottom = max(top, -size * (ascender + 0.3)), min(bottom, 0.5 * size)
        return self._with_scripts(self._sizer.bracket(node.label, size, top, bottom), node, size)

    def _node(self, node: Node, size: float) -> Block:
        if node.label == FRACTION:
            block = self._fraction(node, size)
        elif node.label == ROOT and node[Part.INSIDE]:
            block = self._root(node, size)
        elif node.label in ACCENTS:
            block = self._accented(node, size)
        elif node.label in BRACES:
            return self._braced(node, size)
        elif node[Part.ABOVE] or node[Part.BELOW]:
            block = self._labelled(node, size)
        elif node.cells:
            block = self._table(node, size)
        elif node.label in (*FUNCTIONS, *WORDS):
            block = self._word(node.label, size)
        else:
            block = self._sizer.symbol("," if node.label == DECIMAL_COMMA else node.label, size)
        return self._with_left_scripts(self._with_scripts(block, node, size), node, size)

    def _word(self, label: str, size: float) -> Block:
        if label in JOINED_WORDS and self._style.joins_words and self._chance(_WORD_JOINED):
            return self._sizer.symbol(label, size)
        letters = SPELLINGS[label]
        word, *others = (self._sizer.symbol(letter, size) for letter in letters)
        if self._chance(_LARGE_INITIAL):
            word = self._sizer.symbol(letters[0], 1.35 * size)
        for letter in others:
            gap = size * (0.45 * self._style.gap + self._noise(0.08))
            word.extend(letter.move(word.right + gap, size * self._noise(0.06)))
        return word

    def _with_scripts(self, block: Block, node: Node, size: float) -> Block:
        is_stacked = self._has_stacked_limits(node.label)
        base = block.box()  # The block grows as scripts are attached.
        for part in (Part.SUP, Part.SUB) if self._style.sup_first else (Part.SUB, Part.SUP):
            if not node[part]:
                continue
            script_size = self._script_size(node[part], size)
            script = self.row(node[part], script_size, tight=True)
            across = base.right + size * (0.35 * self._style.gap + self._noise(0.17)) - script.left
            if is_stacked:
                gap = size * self._style.bar_gap * self._factor(0.35)
                across = base.centre.real - script.middle + size * self._noise(0.25)
                down = base.bottom + gap - script.top if part is Part.SUB else base.top - gap - script.bottom
            elif part is Part.SUP:
                down = self._superscript_baseline(node, base, script, size)
            else:
                down = self._subscript_baseline(node, base, script, size, script_size)
                under_the_curve = base.width * self._random.uniform(0, 0.7)
                across -= under_the_curve * is_integral(node.label)
            block.attach(script.move(across, down), block.last, Link[part.name])
        return block

    def _with_left_scripts(self, block: Block, node: Node, size: float) -> Block:
        base = block.first.box()
        for part in (part for part in (Part.LEFT_SUB, Part.LEFT_SUP) if node[part]):
            script = self.row(node[part], self._script_size(node[part], size), tight=True)
            across = base.left - size * abs(0.2 * self._style.gap + self._noise(0.12)) - script.right
            edge, outwards = (base.top, -1) if part is Part.LEFT_SUP else (base.bottom, 1)
            middle = edge + outwards * script.height * self._random.uniform(-0.15, 0.45)
            script.move(across, middle - (script.top + script.bottom) / 2)
            block.attach(script, block.first, Link[part.name], before=self._chance(_LEFT_SCRIPT_FIRST))
        # The space before it shows that the script is not the previous symbol's.
        block.left -= size * self._random.uniform(0.2, 0.8) * (block.left < base.left)
        return block

    def _labelled(self, node: Node, size: float) -> Block:
        """Lay out an arrow or a relation, with a label over or under it."""
        parts = [part for part in (Part.ABOVE, Part.BELOW) if node[part]]
        labels = {part: self.row(node[part], self._label_size(size), tight=True) for part in parts}
        block = self._sizer.symbol(node.label, size)
        if node.label.endswith(("arrow", "mapsto")):
            width = max(label.width for label in labels.values()) * self._random.uniform(0.8, 1.3)
            block.first.right = block.right = max(block.right, block.left + width + size * self._random.uniform(0, 1.2))
        for part, label in labels.items():
            self._stack(block, label, Link[part.name], is_over=part is Part.ABOVE, size=size)
        return block

    def _braced(self, node: Node, size: float) -> Block:
        uniform, is_over = self._random.uniform, node.label == OVERBRACE
        term = self.row(node[Part.INSIDE], size)
        width, height, gap = (
            term.width * uniform(0.85, 1.1) + 0.3 * size,
            size * uniform(0.35, 1.1),
            size * uniform(0.1, 0.7),
        )
        top = term.top - gap - height if is_over else term.bottom + gap
        left = term.middle - width / 2 + size * self._noise(0.2)
        brace = Block(Slot(node.label, self._sizer.sample(node.label)[0], left, top, left + width, top + height))
        brace.attach(term, brace.first, Link.INSIDE, before=True)
        for part in (part for part in (Part.SUB, Part.SUP) if node[part]):
            label = self.row(node[part], size * uniform(0.6, 1), tight=True)
            self._stack(brace, label, Link[part.name], is_over, size)
        return brace

    def _label_size(self, size: float) -> float:
        return max(size * self._random.uniform(0.45, 0.85), _MIN_SIZE)

    def _stack(self, block: Block, label: Block, link: Link, is_over: bool, size: float) -> None:
        """Centre a label over or under the block's first symbol."""
        base, gap = block.first, size * self._random.uniform(0, 0.55)
        down = base.top - gap - label.bottom if is_over else base.bottom + gap - label.top
        block.attach(label.move(base.middle - label.middle + size * self._noise(0.22), down), base, link)

    def _has_stacked_limits(self, label: str) -> bool:
        if is_integral(label):
            is_stacked = self._chance(_INTEGRAL_LIMITS_STACKED)
        else:
            is_stacked = role(label) == "operator" or label in LIMIT_FUNCTIONS
        return is_stacked and (label == r"\lim" or not self._style.limits_beside)

    def _script_size(self, script: Row, size: float) -> float:
        if script[0].label == PRIME:
            return size
        scale = self._style.script_scale
        if all(node.label in _SHORT_LETTERS for node in script):
            scale *= self._style.short_script_scale
        scale = min(scale * self._factor(0.12), _MAX_SCRIPT_SCALE)
        return max(size * scale, _MIN_SIZE)

    def _superscript_baseline(self, node: Node, base: Box, script: Block, size: float) -> float:
        is_large, is_prime = role(node.label) == "operator", node[Part.SUP][0].label == PRIME
        drop = size * (self._style.sup_drop + self._noise(0.14) + 0.25 * is_large + 0.15 * is_prime)
        # A superscript floats higher over a short base, and sits lower beside a tall one.
        extra_height = -base.top - 1.5 * size
        drop += 0.3 * min(extra_height, 0.5 * size)
        lowest = -0.6 * size
        return min(base.top + drop, lowest) - 0.7 * script.bottom

    def _subscript_baseline(self, node: Node, base: Box, script: Block, size: float, script_size: float) -> float:
        is_large = role(node.label) == "operator" or base.height > 2.6 * size
        foot = base.bottom if is_large else min(base.bottom, 0.3 * size)
        has_low_foot = foot > 0.5 * size
        drop = size * (self._style.sub_drop + self._noise(0.13) - 0.3 * has_low_foot)
        # A subscript can sit on the baseline only if it is clearly smaller than its base.
        is_tall_letter = base.height > 1.4 * size and foot < 0.2 * size
        clearly_smaller = size * (0.8 if is_tall_letter else 0.5)
        min_drop = 0.7 * (script_size - clearly_smaller)
        extra_height = max(script.height - 2 * script_size, 0)
        return foot + max(drop, min_drop) + 0.15 * extra_height

    def _fraction(self, node: Node, size: float) -> Block:
        style, uniform = self._style, self._random.uniform
        row_size = max(size * style.fraction_scale, min(size, _MIN_FRACTION_SIZE))
        above, below = (self.row(node[part], row_size * self._factor(0.06)) for part in (Part.ABOVE, Part.BELOW))
        width = max(above.width, below.width) * uniform(0.85, 1.15) + size * uniform(0, 1)
        fraction = self._sizer.flat(FRACTION, "-", max(width, 0.8 * size), max_height=size * uniform(0.05, 0.3))
        bar = fraction.first
        for block, link in ((above, Link.ABOVE), (below, Link.BELOW)):
            gap = row_size * style.bar_gap * self._factor(0.35)
            slack = size + abs(width - block.width)
            across = self._noise(0.15) * slack - block.middle
            down = bar.top - gap - block.bottom if link is Link.ABOVE else bar.bottom + gap - block.top
            fraction.attach(block.move(across, down), bar, link)
        in_order = [above.slots, below.slots]
        in_order.insert(style.rows_before_bar, [bar])
        fraction.slots = [slot for slots in in_order for slot in slots]
        return fraction.move(0, size * (self._noise(0.12) - style.axis))

    def _root(self, node: Node, size: float) -> Block:
        uniform = self._random.uniform
        inside = self.row(node[Part.INSIDE], size * uniform(0.85, 1))
        hook = size * uniform(0.5, 1.3) + 0.08 * inside.height
        inside.move(hook + size * uniform(0, 0.5), 0)
        top, bottom = inside.top - size * uniform(0.25, 0.9), inside.bottom + size * uniform(-0.2, 0.45)
        overhang, shortfall = size * uniform(-0.5, 0.7), inside.width * uniform(0, 0.12)
        right = max(inside.right + overhang - shortfall, hook + 0.6 * size)
        sample, _ = self._sizer.sample(ROOT)
        root = Block(Slot(ROOT, sample, 0, top, right, bottom, hook=hook))
        root.attach(inside, root.first, Link.INSIDE, before=self._chance(_CONTENT_BEFORE_ROOT))
        if node[Part.INDEX]:
            index_size = max(size * self._style.script_scale * 0.9, _MIN_SIZE)
            index = self.row(node[Part.INDEX], index_size, tight=True)
            index_right, index_bottom = hook * uniform(-0.15, 0.7), top + (bottom - top) * uniform(0.1, 0.55)
            index.move(index_right - index.right, index_bottom - index.bottom)
            root.attach(index, root.first, Link.INDEX, before=self._chance(_INDEX_BEFORE_ROOT))
        return root

    def _accented(self, node: Node, size: float) -> Block:
        base = self.row(node[Part.INSIDE], size)
        accent = self._accent(node.label, base.width, size)
        gap = size * self._random.uniform(0.08, 0.75)
        down = base.bottom + gap - accent.top if node.label == r"\underline" else base.top - gap - accent.bottom
        accent.move(base.middle + size * (0.02 + self._noise(0.26)), down)
        accent.attach(base, accent.first, Link.INSIDE, before=self._chance(_BASE_BEFORE_ACCENT))
        return accent

    def _accent(self, label: str, base_width: float, size: float) -> Block:
        uniform = self._random.uniform
        width = max(base_width * uniform(0.6, 1.2) + size * uniform(0, 0.45), 0.45 * size)
        if label in (r"\dot", r"\ddot"):
            dot = self._sizer.flat(label, ".", size * uniform(0.03, 0.2), max_height=0.2 * size)
            if label == r"\dot":
                return dot
            return self._sizer.flat(label, label, size * uniform(0.4, 0.8), max_height=0.2 * size)
        ink_label = label if label in (r"\hat", r"\vec", r"\tilde") else LOOKS_LIKE[label]
        max_height = size * uniform(0.08, _MAX_ACCENT_HEIGHTS.get(label, _MAX_OTHER_ACCENT_HEIGHT))
        return self._sizer.flat(label, ink_label, width, max_height)

    def _table(self, node: Node, size: float) -> Block:
        """Lay out a matrix, or the lines of a formula."""
        style, is_matrix = self._style, node.label != LINES
        if is_matrix:
            size *= self._random.uniform(0.75, 1)
        lines = [[self.row(cell, size, tight=is_matrix and len(line) > 1) for cell in line] for line in node.cells]
        widths = _column_widths(lines)
        is_compact = is_matrix and max(widths) <= 5 * size
        alignment = self._random.choice(_MOSTLY_CENTRED if is_compact else _MOSTLY_LEFT)
        extra_line_gap, sideways_deviation = (0, 0.18) if is_matrix else (0.3, 1)
        whole, previous_line_start = None, None
        for line in lines:
            gap = size * (style.line_gap * self._factor(0.2) + extra_line_gap)
            baseline = whole.bottom + gap - min(cell.top for cell in line) if whole else 0
            left = 0.0
            for column, (cell, width) in enumerate(zip(line, widths, strict=False)):
                across = left + alignment * (width - cell.width) + size * self._noise(sideways_deviation)
                cell.move(across, baseline + size * self._noise(0.12))
                left += width + size * (style.cell_gap + 0.5 * style.gap) * self._factor(0.12)
                if column:
                    whole.attach(cell, line[column - 1].last, Link.NEXT_CELL)
                elif whole:
                    whole.attach(cell, previous_line_start, Link.NEXT_LINE)
                else:
                    whole = cell
            previous_line_start = line[0].first
        return whole.move(0, -size * style.axis - (whole.top + whole.bottom) / 2)


def _is_bracket(node: Node) -> bool:
    return role(node.label) in ("open", "close", "fence")


def _bracket_spans(row: Row) -> list[tuple[int, tuple[int, int]]]:
    """Return each bracket's place and its pair's two places, narrowest first. A lone bracket spans the next node."""
    spans = {place: (place, place + 2) for place, node in enumerate(row) if _is_bracket(node)}
    for start, stop in closers(row).items():
        spans[start] = spans[stop] = (start, stop)
    widths = {place: stop - start for place, (start, stop) in spans.items()}
    return [(place, spans[place]) for place in sorted(spans, key=widths.__getitem__)]


def _column_widths(lines: list[list[Block]]) -> list[float]:
    columns = range(max(map(len, lines)))
    return [max(line[column].width for line in lines if column < len(line)) for column in columns]
