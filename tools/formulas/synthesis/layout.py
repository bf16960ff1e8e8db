"""Laying a formula's tree out as one writer would: a slot for each symbol, in the order written."""

from random import Random

from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, Link
from strokeapp.notation.phrases import closers
from strokeapp.notation.tree import (
    ACCENTS,
    FRACTION,
    FUNCTIONS,
    LIMIT_FUNCTIONS,
    LINES,
    PRIME,
    ROOT,
    TABLE,
    Node,
    Part,
    Row,
    is_integral,
    role,
)
from tools.formulas.synthesis.blocks import Block, Slot
from tools.formulas.synthesis.symbol_bank import Stock
from tools.formulas.synthesis.symbol_sizing import Lettering
from tools.formulas.synthesis.tree_sampler import JOINED_WORDS
from tools.formulas.synthesis.writer_style import Habits

_SMALLEST = 0.31
"""Nobody writes smaller, however deep the scripts."""
_TALLEST_ACCENTS = {r"\hat": 0.8, r"\vec": 0.7, r"\tilde": 0.5, r"\bar": 0.25}
_SHORT = {*"acemnorsuvwxz", *(rf"\{name}" for name in ("alpha", "epsilon", "mu", "nu", "omega", "sigma", "tau"))}


class Layout:
    def __init__(self, stock: Stock, habits: Habits, random: Random) -> None:
        self._habits, self._random = habits, random
        self._lettering = lettering = Lettering(stock, habits, random)
        self._noise, self._factor = lettering.noise, lettering.factor

    def row(self, row: Row, size: float = 1, tight: bool = False) -> Block:
        habits, blocks = self._habits, self._blocks(row, size)
        whole, before, drift = None, "", 0.0
        for node, block in zip(row, blocks, strict=True):
            if block is None:
                continue
            drift += self._noise(0.045) * size
            down = drift + self._noise(0.09) * size
            if whole is None:
                whole = block.move(-block.left, down)
            else:
                gap = size * habits.gap * self._spacing(before, node.label, tight) * self._factor(0.35)
                gap += size * self._noise(0.09)
                whole.attach(block.move(whole.right + gap - block.left, down), whole.last, Link.RIGHT)
                whole.last = block.last
            before = node.label
        return whole

    def _spacing(self, before: str, after: str, tight: bool) -> float:
        """In gaps."""
        if {role(before), role(after)} & {"binary", "relation"} or role(before) == "punctuation":
            return 0.8 if tight else self._habits.operator_gap
        if before in FUNCTIONS or after in FUNCTIONS or (after == "d" and self._random.random() < 0.5):
            return 1.4
        return 0.6 if tight else 0.85

    def _blocks(self, row: Row, size: float) -> list[Block | None]:
        """A table is taken into the block of its opening bracket. Brackets come last, as they fit what they hold."""
        is_bracket = [role(node.label) in ("open", "close", "fence") for node in row]
        blocks = [None if bracket else self._node(node, size) for node, bracket in zip(row, is_bracket, strict=True)]
        spans = {place: (place, place + 2) for place in range(len(row)) if is_bracket[place]}
        for start, stop in closers(row).items():
            spans[start] = spans[stop] = (start, stop)
        for place, (start, stop) in sorted(spans.items(), key=lambda item: item[1][1] - item[1][0]):
            held = [block for block in blocks[start + 1 : stop] if block]
            top = min([-size * (1 + self._habits.ascender) / 2, *(block.top for block in held)])
            bottom = max([0, *(block.bottom for block in held)])
            if not any(node.label in (TABLE, FRACTION) for node in row[start:stop]):  # Scripts often stick out.
                top, bottom = max(top, -size * (self._habits.ascender + 0.3)), min(bottom, 0.5 * size)
            blocks[place] = self._scripted(
                self._lettering.bracket(row[place].label, size, top, bottom), row[place], size
            )
        for place in (place for place, node in enumerate(row) if node.label == TABLE):
            bracket, table, blocks[place] = blocks[place - 1], blocks[place], None
            gap = size * self._random.uniform(0.1, 0.9)
            bracket.attach(table.move(bracket.right + gap - table.left, 0), bracket.first, Link.INSIDE)
        return blocks

    def _node(self, node: Node, size: float) -> Block:
        if node.label == FRACTION:
            block = self._fraction(node, size)
        elif node.label == ROOT and node[Part.INSIDE]:
            block = self._root(node, size)
        elif node.label in ACCENTS:
            block = self._accented(node, size)
        elif node.cells:
            block = self._table(node, size)
        elif node.label in FUNCTIONS:
            block = self._word(node.label, size)
        else:
            block = self._lettering.symbol(node.label, size)
        return self._scripted(block, node, size)

    def _word(self, label: str, size: float) -> Block:
        if label in JOINED_WORDS and self._habits.joins_words and self._random.random() < 0.85:
            return self._lettering.symbol(label, size)
        first, *others = (self._lettering.symbol(letter, size) for letter in label[1:])
        if self._random.random() < 0.2:
            first = self._lettering.symbol(label[1], 1.35 * size)
        for letter in others:
            gap = size * (0.45 * self._habits.gap + self._noise(0.08))
            first.attach(letter.move(first.right + gap, size * self._noise(0.06)), first.last, Link.RIGHT)
            first.last = letter.last
        return first

    def _scripted(self, base: Block, node: Node, size: float) -> Block:
        habits, is_large = self._habits, role(node.label) == "operator"
        stacked = self._random.random() < 0.2 if is_integral(node.label) else is_large or node.label in LIMIT_FUNCTIONS
        stacked &= not (habits.limits_beside and node.label != r"\lim")
        left, top, right, bottom = base.left, base.top, base.right, base.bottom
        for part in (Part.SUP, Part.SUB) if habits.sup_first else (Part.SUB, Part.SUP):
            if not node[part]:
                continue
            is_prime = node[part][0].label == PRIME
            share = habits.script * (habits.short_script if all(each.label in _SHORT for each in node[part]) else 1)
            small = size if is_prime else max(size * min(share * self._factor(0.12), 0.95), _SMALLEST)
            script = self.row(node[part], small, tight=True)
            across = right + size * (0.35 * habits.gap + self._noise(0.17)) - script.left
            if stacked:
                gap = size * habits.bar_gap * self._factor(0.35)
                across = (left + right) / 2 - script.middle + size * self._noise(0.25)
                down = bottom + gap - script.top if part is Part.SUB else top - gap - script.bottom
            elif part is Part.SUP:
                drop = size * (habits.sup_drop + self._noise(0.14) + 0.25 * is_large + 0.15 * is_prime)
                drop += 0.3 * min(-top - 1.5 * size, 0.5 * size)  # Over a short letter it floats higher.
                down = min(top + drop, -0.6 * size) - 0.7 * script.bottom
            else:
                foot = bottom if is_large or bottom - top > 2.6 * size else min(bottom, 0.3 * size)
                drop = size * (habits.sub_drop + self._noise(0.13) - 0.3 * (foot > 0.5 * size))
                # A subscript can sit on the line, if it is small beside its base.
                least = 0.7 * (small - size * (0.8 if bottom - top > 1.4 * size and foot < 0.2 * size else 0.5))
                down = foot + max(drop, least) + 0.15 * max(script.height - 2 * small, 0)
                across -= (right - left) * self._random.uniform(0, 0.7) * is_integral(node.label)
            base.attach(script.move(across, down), base.last, Link[part.name])
        return base

    def _fraction(self, node: Node, size: float) -> Block:
        habits = self._habits
        small = max(size * habits.in_fraction, min(size, 1.3 * _SMALLEST))
        above, below = (self.row(node[part], small * self._factor(0.06)) for part in (Part.ABOVE, Part.BELOW))
        width = max(above.width, below.width) * self._random.uniform(0.85, 1.15) + size * self._random.uniform(0, 1)
        bar = self._lettering.flat(FRACTION, "-", max(width, 0.8 * size), size * self._random.uniform(0.05, 0.3))
        line, top, bottom = bar.first, bar.top, bar.bottom
        for block, link in ((above, Link.ABOVE), (below, Link.BELOW)):
            gap = small * habits.bar_gap * self._factor(0.35)
            across = self._noise(0.15) * (size + abs(width - block.width)) - block.middle
            block.move(across, top - gap - block.bottom if link is Link.ABOVE else bottom + gap - block.top)
            bar.attach(block, line, link)
        bar.slots = [*above.slots, *below.slots]
        bar.slots.insert((0, len(above.slots), len(bar.slots))[habits.bar_place], line)
        return bar.move(0, size * (self._noise(0.12) - habits.axis))

    def _root(self, node: Node, size: float) -> Block:
        between, inside = self._random.uniform, self.row(node[Part.INSIDE], size * self._random.uniform(0.85, 1))
        hook = size * between(0.5, 1.3) + 0.08 * inside.height
        inside.move(hook + size * between(0, 0.5), 0)
        top, bottom = inside.top - size * between(0.25, 0.9), inside.bottom + size * between(-0.2, 0.45)
        right = max(inside.right + size * between(-0.5, 0.7) - inside.width * between(0, 0.12), hook + 0.6 * size)
        root = Block(Slot(ROOT, self._lettering.sample(ROOT)[0], 0, top, right, bottom, hook=hook))
        root.attach(inside, root.first, Link.INSIDE, before=self._random.random() < 0.12)
        if node[Part.INDEX]:
            index = self.row(node[Part.INDEX], max(size * self._habits.script * 0.9, _SMALLEST), tight=True)
            index.move(
                hook * between(-0.15, 0.7) - index.right, top + (bottom - top) * between(0.1, 0.55) - index.bottom
            )
            root.attach(index, root.first, Link.INDEX, before=self._random.random() < 0.4)
        return root

    def _accented(self, node: Node, size: float) -> Block:
        between, label, base = self._random.uniform, node.label, self.row(node[Part.INSIDE], size)
        width = max(base.width * between(0.6, 1.2) + size * between(0, 0.45), 0.45 * size)
        if label in (r"\dot", r"\ddot"):
            accent = self._lettering.flat(label, ".", size * between(0.03, 0.2), 0.2 * size)
            if label == r"\ddot":
                accent = self._lettering.flat(label, label, size * between(0.4, 0.8), 0.2 * size)
        else:
            ink_label = label if label in (r"\hat", r"\vec", r"\tilde") else LOOKS_LIKE[label]
            height = size * between(0.08, _TALLEST_ACCENTS.get(label, 0.4))
            accent = self._lettering.flat(label, ink_label, width, height)
        gap = size * between(0.08, 0.75)
        down = base.bottom + gap - accent.top if label == r"\underline" else base.top - gap - accent.bottom
        accent.move(base.middle + size * (0.02 + self._noise(0.26)), down)
        accent.attach(base, accent.first, Link.INSIDE, before=self._random.random() < 0.9)
        return accent

    def _table(self, node: Node, size: float) -> Block:
        habits, is_page = self._habits, node.label == LINES
        size *= 1 if is_page else self._random.uniform(0.75, 1)
        lines = [[self.row(cell, size, tight=not is_page and len(line) > 1) for cell in line] for line in node.cells]
        widths = [max(line[n].width for line in lines if n < len(line)) for n in range(max(map(len, lines)))]
        centring = self._random.choice((0, 0, 0.5) if is_page or max(widths) > 5 * size else (0.5, 0.5, 0.5, 0))
        whole, above = None, None
        for line in lines:
            gap = size * (habits.line_gap * self._factor(0.2) + 0.3 * is_page)
            down, left = whole.bottom + gap - min(cell.top for cell in line) if whole else 0, 0.0
            for column, (cell, width) in enumerate(zip(line, widths, strict=False)):
                across = left + centring * (width - cell.width) + size * self._noise(1 if is_page else 0.18)
                cell.move(across, down + size * self._noise(0.12))
                left += width + size * (habits.cell_gap + 0.5 * habits.gap) * self._factor(0.12)
                if column:
                    whole.attach(cell, line[column - 1].last, Link.NEXT_CELL)
                elif whole:
                    whole.attach(cell, above, Link.NEXT_LINE)
                else:
                    whole = cell
            above = line[0].first
        return whole.move(0, -size * habits.axis - (whole.top + whole.bottom) / 2)
