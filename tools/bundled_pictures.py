"""Draw strokeapp/assets/bundled.pictures: `python -m tools.bundled_pictures CORPUS`. See data/README.md."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from strokeapp.cli.terminal import progress_bars
from strokeapp.engine.arrays import Floats, Integers, Points
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink, Sample
from strokeapp.models import modelfile, picturefile
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.models.centres.pictures import DEGREE, CentrePictures, mean_pictures, strokes_of
from strokeapp.models.model import Model
from strokeapp.models.training.evaluation import embedded
from strokeapp.storage import write_atomically
from tools.corpus import is_dot, real_ink, without_fragments, without_specks
from tools.symbol_synthesis.shapes import boxed, ink_of
from tools.symbol_synthesis.synthesiser import traced_glyphs

CREDITS = (
    "Means of samples from Detexify (Daniel Kirsch and Detexify's visitors; ODbL 1.0) and "
    "UNIPEN Train-R01/V07 (International Unipen Foundation), and traced glyphs of open fonts."
)
MIN_AVERAGED = 5
"""So that no picture is one person's ink."""
_TRACED_PER_LABEL = 12
_GOOD_COSINE, _LOSS_BY_AVERAGING = 0.62, 0.05
"""A mean of real ink is used if it is this near to its centre, or at most this much farther than its median member.
Scribbled-in shapes average to something farther. The ink of a label with look-alikes, such as X, is never very near."""
_REAL_INK_BONUS = 0.1
"""Otherwise a glyph is used only if it is this much nearer."""
_DOT = np.zeros((1, DEGREE + 1), dtype=np.complex64)


def real_picture(model: Model, centre: Floats, samples: Sequence[Sample], has_writers: bool) -> Points | None:
    """The mean of the most typical samples, or None if too few have the same number of strokes."""
    if len(samples) < MIN_AVERAGED:
        return None
    ink = Batch.of(sample.ink for sample in samples)
    order = _nearest_first(model, centre, ink)
    if has_writers:
        order = np.array(list({samples[index].origin: index for index in order[::-1]}.values()))
        order = order[_nearest_first(model, centre, ink.take(order))]
    if np.bincount(ink.stroke_counts[order]).max() < MIN_AVERAGED:
        return None
    return mean_pictures(ink, [order], MIN_AVERAGED)[0]


def synthetic_pictures(model: Model, centre: Floats, label: str, random: np.random.Generator) -> list[Points]:
    """The mean of some traced glyphs, and the most typical one. Fonts differ, and their mean can be a tangle."""
    ink = Batch.of(ink_of(boxed(shape)) for shape in traced_glyphs(label, _TRACED_PER_LABEL, random))
    order = _nearest_first(model, centre, ink)
    return mean_pictures(ink, [order, order[:1]])


def _nearest_first(model: Model, centre: Floats, ink: Batch) -> Integers:
    return np.argsort(-embedded(model.space, ink) @ centre, kind="stable")


def _cosines(model: Model, centre: Floats, pictures: Sequence[Points]) -> Floats:
    return embedded(model.space, Batch.of(Ink.from_strokes(strokes_of(picture)) for picture in pictures)) @ centre


def _is_typical(model: Model, centre: Floats, picture: Points, members: Sequence[Sample]) -> bool:
    usual = np.median(embedded(model.space, Batch.of(sample.ink for sample in members)) @ centre)
    return bool(_cosines(model, centre, [picture])[0] >= min(_GOOD_COSINE, usual - _LOSS_BY_AVERAGING))


def picture_of(
    model: Model, centre: Floats, label: str, unipen: Sequence[Sample], detexify: Sequence[Sample], seed: int
) -> tuple[Points, int]:
    """The picture, and the number of real samples that the centre stands for. That is 0 for synthetic ink."""
    if is_dot(label):
        return _DOT, 0
    real = real_picture(model, centre, unipen, has_writers=True)
    real = real_picture(model, centre, detexify, has_writers=False) if real is None else real
    members = len(unipen) + len(detexify)
    if real is not None and _is_typical(model, centre, real, [*unipen, *detexify]):
        return real, members
    choices = [(picture, 0) for picture in synthetic_pictures(model, centre, label, np.random.default_rng(seed))]
    choices += [] if real is None else [(real, members)]
    cosines = _cosines(model, centre, [picture for picture, _ in choices])
    return choices[int(np.argmax(cosines + [_REAL_INK_BONUS * (count > 0) for _, count in choices]))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    splits, model = real_ink(parser.parse_args().corpus), modelfile.load(modelfile.BUNDLED)
    # write-math's training ink is by two people, so it is left out.
    unipen, detexify = {label: [] for label in model.labels}, {label: [] for label in model.labels}
    for by_label, samples in (
        (unipen, without_fragments(splits["UNIPEN"].training)),
        (detexify, splits["Detexify"].training),
    ):
        for sample in without_specks(samples):
            by_label.get(sample.label, []).append(sample)
    labels, results = CentreTable(model).labels, []
    with progress_bars() as progress:
        for index, (label, centre) in enumerate(zip(labels, model.centres.points, strict=True)):
            results.append(picture_of(model, centre, label, unipen[label], detexify[label], seed=index))
            progress("Drawing centres", index + 1, len(labels))
    series, members = zip(*results, strict=True)
    content = picturefile.to_bytes(CentrePictures.of(series, np.array(members)), labels, CREDITS)
    write_atomically(modelfile.BUNDLED_PICTURES, content)
    print(f"{len(labels):,} pictures, {np.count_nonzero(members):,} of them from real ink, in {len(content):,} bytes")


if __name__ == "__main__":
    main()
