"""Train the networks that find the regions of a page, and write strokeapp/assets/pages.model. See docs/pages.md."""

import argparse
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import torch

from strokeapp.errors import StrokeappError
from strokeapp.models.formula.page import weights
from strokeapp.models.formula.page.network import PageNetwork
from strokeapp.models.formula.page.reader import segment_page
from strokeapp.storage import check_writable, make_folder, write_atomically
from tools.formulas.training.networks import Weights
from tools.notebooks import HELD_OUT_WRITERS, TRAINING, add_notebook_options
from tools.pages.dataset import PageDataset
from tools.pages.notebook_pages import notebook_pages
from tools.pages.scores import page_counts, page_rates
from tools.pages.sources import load_sources
from tools.pages.training import initial_weights, train

CREDITS = (
    "Learned from the model-labelled regions of eleven writers' published notebooks (MIT, BSD, CC BY 4.0 and the "
    "Unlicense), and from synthetic pages: the words and letters of UNIPEN, and the ink of Detexify and write-math set "
    "out as typed formulas from OpenStax, open textbooks, Wikipedia, PlanetMath and im2latex-100k."
)
_EPOCHS = (12, 28, 7)
"""Of each network. The later ones start from the first. Together they do better on new writers than any one."""


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tools.pages", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that data/README.md describes")
    parser.add_argument("--checkpoints", type=Path, default=Path("checkpoints"), help="training resumes from here")
    add_notebook_options(parser)
    parser.add_argument("-o", "--output", type=Path, default=weights.BUNDLED, help="in place of the bundled weights")
    parser.add_argument("--seed", type=int, default=0)
    return parser.parse_args()


def main(arguments: argparse.Namespace) -> None:
    make_folder(arguments.checkpoints)
    check_writable(arguments.output)
    sources = load_sources(arguments.corpus, arguments.notebooks, arguments.checkpoints, arguments.seed)

    def trained(number: int, dataset: PageDataset, start: Callable[[], Weights]) -> PageNetwork:
        checkpoint = arguments.checkpoints / f"page-{number + 1}{'-held-out' * arguments.hold_out}.checkpoint"
        return PageNetwork(train(dataset, start, _EPOCHS[number], arguments.seed + number, checkpoint))

    def copy_of_first() -> Weights:
        return {name: torch.tensor(values) for name, values in first.weights.items()}

    without_held_out = PageDataset(sources.without(HELD_OUT_WRITERS))
    first = trained(0, without_held_out, initial_weights)
    dataset = without_held_out if arguments.hold_out else PageDataset(sources)
    networks = [first, *(trained(number, dataset, copy_of_first) for number in range(1, len(_EPOCHS)))]
    write_atomically(arguments.output, weights.to_bytes(networks, CREDITS))
    print(f"Wrote {arguments.output}")
    _print_held_out_scores(arguments.corpus, networks if arguments.hold_out else [first])


def _print_held_out_scores(corpus: Path, networks: list[PageNetwork]) -> None:
    pages = [page for page in notebook_pages(corpus / TRAINING) if page.writer in HELD_OUT_WRITERS]
    counts = (page_counts(page, segment_page(page.strokes(), networks)) for page in pages)
    found, _, dropped, prose = page_rates(sum(counts, Counter()))
    rates = f"found {found:.1f}, dropped {dropped:.1f}, prose {prose:.1f}"
    print(f"The held-out writers, by the networks that have not seen them, in percent: {rates}")


if __name__ == "__main__":
    try:
        main(options())
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
