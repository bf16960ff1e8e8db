"""Where a table's samples and strokes begin and end."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from strokeapp.engine.ink import check_point_count
from strokeapp.formats import limits
from strokeapp.formats.source import Source
from strokeapp.formats.text import quoted

_MAX_MISLABELLED_ROWS = 2


class PenRow(NamedTuple):
    """A row at which the pen touched."""

    line: int
    stroke: str
    lifted: bool
    """The pen was up before it."""
    values: tuple[float, float, float | None, float]
    """x, y, t and pressure."""

    def restarts_after(self, previous: "PenRow") -> bool:
        before, now = previous.values[2], self.values[2]
        return self.stroke == previous.stroke and before is not None and now is not None and now < before


@dataclass
class SampleRows:
    name: str
    relabels: bool
    """Only a change of label parts it from the sample before."""
    rows: list[PenRow] = field(default_factory=list)
    label_rows: Counter[str] = field(default_factory=Counter)
    label_lines: dict[str, int] = field(default_factory=dict)
    stroke_names: set[str] = field(default_factory=set)

    @property
    def label(self) -> str:
        return max(self.label_rows, key=self.label_rows.__getitem__, default="")

    @property
    def line(self) -> int:
        return self.rows[0].line

    def add(self, row: PenRow, label: str) -> None:
        if self.rows and not row.stroke:
            row = row._replace(stroke=self.rows[-1].stroke)
        self.rows.append(row)
        self.stroke_names.add(row.stroke)
        check_point_count(len(self.rows))
        if label := label or self.label:
            self.label_rows[label] += 1
            self.label_lines.setdefault(label, row.line)

    def absorb(self, other: "SampleRows") -> None:
        self.rows += other.rows
        self.label_rows.update(other.label_rows)
        for label, line in other.label_lines.items():
            self.label_lines.setdefault(label, line)

    def has_ended(self, stroke: str) -> bool:
        return stroke not in ("", self.rows[-1].stroke) and stroke in self.stroke_names

    def strokes(self) -> list[list[tuple[float, float, float | None, float]]]:
        found: list[list[tuple[float, float, float | None, float]]] = []
        name = None
        for row in self.rows:
            if not found or row.lifted or row.stroke not in ("", name):
                found.append([])
                name = row.stroke or name
            found[-1].append(row.values)
        return found


class SampleSplitter:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._all: list[SampleRows] = []
        self._by_name: dict[str, SampleRows] = {}
        self._latest: SampleRows | None = None
        self._names_return = False

    def start_table(self) -> None:
        """Another table was pasted below, with its own numbering."""
        self._by_name.clear()

    def add(self, name: str, label: str, row: PenRow) -> None:
        sample = self._by_name.get(name)
        self._names_return |= sample is not None and sample is not self._latest
        ended = sample is not None and sample.has_ended(row.stroke)
        if sample is None or ended or (label and sample.label and label != sample.label):
            if sample and name and ended and label in ("", sample.label):
                reason = f"stroke {quoted(row.stroke)} of sample {quoted(name)} returns, so a new sample starts"
                self._source.warn(reason, row.line)
            relabels = bool(name) and not ended and sample is not None and sample is self._latest is self._all[-1]
            self._all.append(sample := SampleRows(name, relabels))
            self._by_name[name] = sample
            self._source.limit(len(self._all), limits.FILE_SAMPLES, "samples", row.line)
        sample.add(row, label)
        self._latest = sample

    def settled(self) -> list[SampleRows]:
        """A label that changes inside a sample is a typing error, unless samples are numbered afresh for each label."""
        names_are_unique = not self._names_return and len({sample.name for sample in self._all}) > 1
        kept: list[SampleRows] = []
        for sample in self._all:
            if not sample.relabels or sample.rows[0].restarts_after(kept[-1].rows[-1]):
                kept.append(sample)
            elif names_are_unique or _is_typing_error(kept[-1], sample):
                kept[-1].absorb(sample)
            else:
                kept.append(sample)
                reason = f"the label changes to {quoted(sample.label)} inside sample {quoted(sample.name)}"
                self._source.warn(f"{reason}, so a new sample starts", sample.line)
        for sample in kept:
            usual = sample.label
            for label, line in sample.label_lines.items():
                if label != usual:
                    reason = f"the label {quoted(label)} differs from the rest of sample {quoted(sample.name)}"
                    self._source.warn(f"{reason}, which is read as {quoted(usual)}", line)
        return kept


def _is_typing_error(before: SampleRows, after: SampleRows) -> bool:
    fewer, more = sorted((len(before.rows), len(after.rows)))
    return after.label in before.label_rows or (fewer <= _MAX_MISLABELLED_ROWS and more >= 2 * fewer)
