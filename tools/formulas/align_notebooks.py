"""Align the notebooks' training formulas with their LaTeX: `python -m tools.formulas.align_notebooks CORPUS`.

The bundled symbol model and formula weights are trained on the result. It resumes after the last finished writer.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path

from threadpoolctl import threadpool_limits

from strokeapp.engine.ink import Sample
from strokeapp.errors import LatexError
from strokeapp.formats.writers import jsonlines
from strokeapp.models.formula import weights
from strokeapp.models.formula.alignment.aligner import align
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.hand.observing import with_words_split
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.storage import make_folder, write_atomically
from tools.notebooks import ALIGNED, TRAINING, notebook_formulas


@cache
def _reader(model: Path | None) -> ChunkReader:
    threadpool_limits(1)
    return ChunkReader(weights.load(model) if model else weights.bundled())


def aligned(sample: Sample, model: Path | None = None) -> Sample | None:
    """Return the sample with one correction per symbol, and none for a stray stroke. Words are split into letters."""
    strokes, reader = list(map(encode_stroke, sample.ink.timed_strokes())), _reader(model)
    try:
        symbols = with_words_split(strokes, align(strokes, str(sample.label), reader), reader)
    except LatexError:
        return None
    return replace(sample, corrections=tuple(symbols))


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.formulas.align_notebooks", description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--model", type=Path, help="the formula weights to align with, in place of the bundled ones")
    parser.add_argument("-o", "--output", type=Path, default=ALIGNED, help="a folder, which gets one file per writer")
    arguments = parser.parse_args()
    make_folder(arguments.output)
    # With its own copy of the symbol model, so that training can go on from it after the space is rebuilt.
    write_atomically(arguments.output / "reader.model", weights.to_bytes(_reader(arguments.model).model))
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for writer, samples in notebook_formulas(arguments.corpus / TRAINING).items():
            if not (path := arguments.output / f"{writer}.jsonl").exists():
                kept = list(filter(None, pool.map(partial(aligned, model=arguments.model), samples, chunksize=8)))
                write_atomically(path, jsonlines.write(kept).encode())
                print(f"{writer}: {len(kept)} of {len(samples)} formulas align", flush=True)


if __name__ == "__main__":
    main()
