"""What the benchmarks share: the corpus, the command line, and tables in Markdown."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path

from strokeapp.engine.ink import Sample
from strokeapp.formats.collection import read_samples
from strokeapp.models.training.examples import Examples


class Corpus:
    """A folder with the files that data/README.md lists."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.samples: Callable[[str], list[Sample]] = cache(lambda name: read_samples([folder / name]).labelled)
        self.examples: Callable[[str], Examples] = cache(lambda name: Examples.of(self.samples(name)))

    def formulas(self, name: str) -> list[Sample]:
        """Some files hold pages or single symbols too."""
        samples = self.samples(name)
        return [sample for sample in samples if sample.origin.endswith("formulas.jsonl")] or samples


def table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header)):
        print("| " + " | ".join(map(str, row)) + " |")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def run(description: str | None, *parts: Callable[[Corpus], None]) -> None:
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--only", nargs="+", choices=by_name, default=by_name, help="run just these parts")
    arguments = parser.parse_args()
    corpus = Corpus(arguments.corpus)
    for name in arguments.only:
        by_name[name](corpus)
