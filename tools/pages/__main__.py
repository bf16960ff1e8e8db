"""Train the network that finds the regions of a page, and write strokeapp/assets/pages.model. See docs/pages.md."""

import argparse
import sys
from collections import Counter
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


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tools.pages", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that data/README.md describes")
    parser.add_argument("--checkpoints", type=Path, default=Path("checkpoints"), help="training resumes from here")
    add_notebook_options(parser)
    parser.add_argument("--start", type=Path, help="go on from these weights")
    parser.add_argument("-o", "--output", type=Path, default=weights.BUNDLED, help="in place of the bundled weights")
    parser.add_argument("--epochs", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    return parser.parse_args()


def main(arguments: argparse.Namespace) -> None:
    make_folder(arguments.checkpoints)
    check_writable(arguments.output)
    start = weights.load(arguments.start) if arguments.start else None

    def first_weights() -> Weights:
        return {name: torch.tensor(values) for name, values in start.weights.items()} if start else initial_weights()

    sources = load_sources(arguments.corpus, arguments.notebooks, arguments.checkpoints, arguments.seed)
    dataset = PageDataset(sources.without(HELD_OUT_WRITERS if arguments.hold_out else ()))
    checkpoint = arguments.checkpoints / f"{arguments.output.stem}.checkpoint"
    network = PageNetwork(train(dataset, first_weights, arguments.epochs, arguments.seed, checkpoint))
    write_atomically(arguments.output, weights.to_bytes(network, CREDITS))
    print(f"Wrote {arguments.output}")
    if arguments.hold_out:
        pages = [page for page in notebook_pages(arguments.corpus / TRAINING) if page.writer in HELD_OUT_WRITERS]
        counts = (page_counts(page, segment_page(page.strokes(), network)) for page in pages)
        found, _, dropped, prose = page_rates(sum(counts, Counter()))
        print(f"Held-out writers, in percent: found {found:.1f}, dropped {dropped:.1f}, prose {prose:.1f}")


if __name__ == "__main__":
    try:
        main(options())
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
