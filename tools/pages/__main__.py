"""Train the network that finds the regions of a page, and write strokeapp/assets/pages.model. See docs/pages.md."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from strokeapp.errors import StrokeappError
from strokeapp.models.formula.page import weights
from strokeapp.models.formula.page.network import PageNetwork
from strokeapp.models.formula.page.reader import segment_page
from strokeapp.storage import check_writable, make_folder, write_atomically
from tools.notebooks import HELD_OUT_WRITERS, TRAINING, add_aligned_option
from tools.pages.dataset import PageDataset
from tools.pages.notebook_pages import notebook_pages
from tools.pages.scores import page_counts, page_rates
from tools.pages.sources import load_sources
from tools.pages.training import train

CREDITS = (
    "Learned from the model-labelled regions of eight writers' published notebooks (MIT, BSD, CC BY 4.0 and the "
    "Unlicense), and from synthetic pages: the words and letters of UNIPEN, and the ink of Detexify, write-math and "
    "open fonts' glyphs set out as typed formulas from OpenStax, open textbooks, Wikipedia, PlanetMath and "
    "im2latex-100k."
)


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tools.pages", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that data/README.md describes")
    parser.add_argument("--checkpoints", type=Path, default=Path("checkpoints"), help="training resumes from here")
    add_aligned_option(parser)
    parser.add_argument("-o", "--output", type=Path, default=weights.BUNDLED, help="in place of the bundled weights")
    parser.add_argument("--seed", type=int, default=0)
    return parser.parse_args()


def main(arguments: argparse.Namespace) -> None:
    make_folder(arguments.checkpoints)
    check_writable(arguments.output)
    sources = load_sources(arguments.corpus, arguments.notebooks, arguments.checkpoints, arguments.seed)
    network = train(PageDataset(sources), arguments.seed, arguments.checkpoints / "page.checkpoint")
    write_atomically(arguments.output, weights.to_bytes(network, CREDITS))
    print(f"Wrote {arguments.output}")
    _print_held_out_scores(arguments.corpus, network)


def _print_held_out_scores(corpus: Path, network: PageNetwork) -> None:
    pages = [page for page in notebook_pages(corpus / TRAINING) if page.writer in HELD_OUT_WRITERS]
    counts = (page_counts(page, segment_page(page.strokes(), network)) for page in pages)
    found, _, dropped, prose = page_rates(sum(counts, Counter()))
    print(f"The held-out writers, in percent: found {found:.1f}, dropped {dropped:.1f}, prose {prose:.1f}")


if __name__ == "__main__":
    try:
        main(options())
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
