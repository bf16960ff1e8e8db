"""The file whose samples the user is stepping through."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import Sample
from strokeapp.formats.saved_page import with_regions
from strokeapp.models.orientation import flipped
from strokeapp.ui.state.ink.file_loader import FileLoader
from strokeapp.ui.state.ink.sketch import Sketch, SketchSnapshot, ink_of, snapshot_of_sample


class FileSnapshot(NamedTuple):
    """An opened file at one moment, with all that the user has done to it."""

    name: str
    originals: tuple[Sample, ...]
    edits: Mapping[int, SketchSnapshot]
    unsaved: frozenset[int]
    position: int
    is_in_sketch: bool
    """Whether the sketch holds the sample at `position`, and not other ink."""
    is_loading: bool = False
    """Whether more samples are to come."""


class OpenedFile(QObject):
    """With `keeps_edits`, each sample keeps its corrections and its changed strokes while other samples are shown.
    Only then is a page shown as a page.

    The sketch holds a sample for as long as it has one of that sample's strokes, so `index` follows Undo and Redo.
    """

    changed = Signal()
    loaded = Signal()

    def __init__(self, sketch: Sketch, keeps_edits: bool = False) -> None:
        super().__init__()
        self.sketch, self._keeps_edits = sketch, keeps_edits
        self.name, self.index = "", 0
        self._unsaved: set[int] = set()
        self._loader: FileLoader | None = None
        self._is_flipped = False
        self._set_originals(())
        sketch.changed.connect(self._on_sketch_changed)

    @property
    def count(self) -> int:
        return len(self._originals)

    @property
    def is_loading(self) -> bool:
        return self._loader is not None

    @property
    def is_in_sketch(self) -> bool:
        return self._index_in_sketch() is not None

    @property
    def number(self) -> int:
        return self._numbers()[self.index] if self._originals[self.index].is_page else self.index + 1

    @property
    def page_number(self) -> int | None:
        """The number of the page at `index`, or None if that sample is no page."""
        return self.number if self._originals and self._originals[self.index].is_page else None

    @property
    def samples(self) -> list[Sample]:
        """All the samples, with their edits."""
        return [self._sample(index) for index in range(self.count)]

    @property
    def label(self) -> str | None:
        """The sample's label, or None once the sketch's strokes have been changed."""
        return label_after(self._originals[self.index], self.sketch.snapshot) if self.is_in_sketch else None

    @property
    def unsaved_elsewhere(self) -> int:
        """The number of samples whose edits are neither saved in a file nor on the canvas."""
        return len(self._unsaved - {self.index} if self.is_in_sketch else self._unsaved)

    @property
    def snapshot(self) -> FileSnapshot | None:
        if not self._originals:
            return None
        edits, unsaved = dict(self._edits), frozenset(self._unsaved)
        return FileSnapshot(self.name, self._originals, edits, unsaved, self.index, self.is_in_sketch, self.is_loading)

    def show(self, path: Path, samples: Sequence[Sample], loader: FileLoader | None = None) -> None:
        """The samples that the loader reads later are added as they come."""
        self.stop_loading()
        self.name, self.index, self._unsaved, self._is_flipped = path.name, 0, set(), False
        if loader and not loader.is_done:
            self._loader = loader
            loader.grew.connect(self._add_loaded)
        self._set_originals(samples)
        self.step(0)

    def restore(self, snapshot: FileSnapshot) -> None:
        """Reopen a file as it was. The sketch must have been restored first."""
        self.name, self.index, self._unsaved = snapshot.name, snapshot.position, set(snapshot.unsaved)
        self._set_originals(snapshot.originals)
        self._edits.update(snapshot.edits)
        if snapshot.is_in_sketch:
            self._mark_strokes(self.sketch.snapshot, self.index)
        self.changed.emit()

    def step(self, by: int) -> None:
        if self._originals:
            self.index = (self.index + by) % self.count
            snapshot = self._edited(self.index)
            self._mark_strokes(snapshot, self.index)
            self.sketch.edit(snapshot)
            self.loaded.emit()

    def go_to(self, number: int) -> None:
        """Show the sample whose `number` is nearest to this one, since a page with no ink is left out."""
        self.step(int(np.argmin([abs(each - number) for each in self._numbers()])) - self.index)

    def flip(self) -> None:
        """Turn the ink upside down. If a sample of the file is shown, turn all of the file's samples."""
        if self.is_in_sketch and _same_strokes(self.sketch.snapshot, self._edited(self.index)):
            edits = {index: _flipped(edit) for index, edit in self._edits.items()}
            self._set_originals([flipped(sample) for sample in self._originals])
            self._edits.update(edits)
            self._is_flipped = not self._is_flipped
            self.step(0)
        elif self.sketch.strokes:
            self.sketch.edit(_flipped(self.sketch.snapshot))

    def mark_saved(self, all_samples: bool) -> None:
        """Note that all the samples, or only the one in the sketch, were written to a file."""
        if all_samples:
            self._unsaved.clear()
        elif self.is_in_sketch:
            self._unsaved.discard(self.index)
        self.changed.emit()

    def stop_loading(self) -> None:
        if self._loader:
            self._loader.cancel()
        self._loader = None

    def close(self) -> None:
        self.stop_loading()
        self._unsaved.clear()
        self._set_originals(())
        self.changed.emit()

    def _numbers(self) -> Sequence[int]:
        """The pages' own numbers or, for other samples and for the pages of several files, positions from 1."""
        pages = [sample.page for sample in self._originals if sample.page]
        return pages if len(set(pages)) == self.count else range(1, self.count + 1)

    def _add_loaded(self) -> None:
        if loader := self._loader:
            new = loader.found.samples[self.count :]
            self._originals += tuple(map(flipped, new) if self._is_flipped else new)
            self._loader = None if loader.is_done else loader
            self.changed.emit()

    def _index_in_sketch(self) -> int | None:
        if not self._index_by_origin:
            return None
        indices = (self._index_by_origin.get(stroke.origin) for stroke in self.sketch.strokes)
        return next((index for index in indices if index is not None), None)

    def _set_originals(self, samples: Sequence[Sample]) -> None:
        self._originals = tuple(samples)
        self._edits: dict[int, SketchSnapshot] = {}
        self._unedited_cache: dict[int, SketchSnapshot] = {}
        self._index_by_origin: dict[object, int] = {}

    def _mark_strokes(self, snapshot: SketchSnapshot, index: int) -> None:
        self._index_by_origin.update((stroke.origin, index) for stroke in snapshot.strokes)

    def _unedited(self, index: int) -> SketchSnapshot:
        if index not in self._unedited_cache:
            snapshot = snapshot_of_sample(self._originals[index])
            self._unedited_cache[index] = snapshot if self._keeps_edits else snapshot._replace(regions=None)
        return self._unedited_cache[index]

    def _edited(self, index: int) -> SketchSnapshot:
        return self._edits.get(index) or self._unedited(index)

    def _sample(self, index: int) -> Sample:
        original = self._originals[index]
        return _edited_sample(original, self._edits[index]) if index in self._edits else original

    def _on_sketch_changed(self) -> None:
        index, snapshot = self._index_in_sketch(), self.sketch.snapshot
        if index is not None:
            self.index = index
            if self._keeps_edits and not _same_contents(snapshot, self._edited(index)):
                self._record_edit(index, snapshot)
        self.changed.emit()

    def _record_edit(self, index: int, snapshot: SketchSnapshot) -> None:
        self._unsaved.add(index)
        if _same_contents(snapshot, self._unedited(index)):
            del self._edits[index]
        else:
            self._edits[index] = snapshot


def label_after(original: Sample, edit: SketchSnapshot) -> str | None:
    """Return an edited sample's label. If the strokes have changed, the label may be wrong, so it is dropped."""
    return original.label if _has_ink_of(original, edit) else None


def _edited_sample(original: Sample, edit: SketchSnapshot) -> Sample:
    ink = original.ink if _has_ink_of(original, edit) else ink_of(edit.strokes)
    assert ink is not None
    edited = replace(original, ink=ink, label=label_after(original, edit), corrections=edit.corrections)
    return with_regions(edited, edit.regions)


def _has_ink_of(sample: Sample, snapshot: SketchSnapshot) -> bool:
    if tuple(len(stroke.points) for stroke in snapshot.strokes) != sample.ink.stroke_sizes:
        return False
    return np.array_equal(np.concatenate([stroke.positions for stroke in snapshot.strokes]), sample.ink.points)


def _same_strokes(first: SketchSnapshot, second: SketchSnapshot) -> bool:
    """Compare by value, since restored strokes are new objects."""
    return [stroke.points for stroke in first.strokes] == [stroke.points for stroke in second.strokes]


def _same_contents(first: SketchSnapshot, second: SketchSnapshot) -> bool:
    """Merely reading a page as one formula, or the reverse, is no change that would need saving."""
    has_same_regions = (first.regions or ()) == (second.regions or ())
    return first.corrections == second.corrections and has_same_regions and _same_strokes(first, second)


def _flipped(snapshot: SketchSnapshot) -> SketchSnapshot:
    sample = snapshot.sample()
    assert sample is not None
    return snapshot_of_sample(flipped(sample))
