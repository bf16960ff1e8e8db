"""The window with 5,000 learned symbols, and with none: `xvfb-run python -m benchmarks.window_hand`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.harness import table
from benchmarks.window_start import seconds_to_start
from strokeapp.engine.ink import Correction, Ink, Link, Parent
from strokeapp.formats import learned_formula
from strokeapp.formats.collection import read_samples
from strokeapp.formats.learned_formula import LearnedFormula
from strokeapp.models.formula import weights
from strokeapp.models.formula.context.vocabulary import JUNK, OTHER, SPELLINGS, usual_name
from strokeapp.models.formula.hand.symbols import MAX_PER_LABEL
from strokeapp.ui.state.hand.index import HandIndex
from strokeapp.ui.state.hand.store import HandStore

_SYMBOLS, _PER_FORMULA, _ROUNDS = 5000, 10, 15
_CHECKOUT = Path(__file__).parents[1]


def store_formulas(store: HandStore) -> None:
    """Rows of synthetic ink. Their labels are arbitrary, but so many that every symbol is within the bound."""
    random, samples = np.random.default_rng(0), read_samples([_CHECKOUT / "data" / "samples"]).samples
    names = {usual_name(label) for label in weights.bundled().vocabulary} - {JUNK, OTHER, *SPELLINGS}
    labels = random.permutation(np.repeat(sorted(names)[: _SYMBOLS // MAX_PER_LABEL], MAX_PER_LABEL))
    for row in labels.reshape(-1, _PER_FORMULA).tolist():
        strokes, symbols = [], []
        for place, label in enumerate(row):
            own = samples[random.integers(len(samples))].ink.strokes
            parent = Parent(len(strokes) - 1, Link.RIGHT) if strokes else None
            symbols.append(Correction(frozenset(range(len(strokes), len(strokes) + len(own))), label, parent=parent))
            strokes += [(points / 4 + (60 * place, 0) + random.normal(size=2)).tolist() for points in own]
        formula = LearnedFormula(Ink.from_strokes(strokes), tuple(symbols), ())
        store.put(store.new_name(), learned_formula.to_bytes(formula))


def seconds_to_load(store: HandStore) -> float:
    index, started = HandIndex(store), time.perf_counter()
    index.refresh(lambda: True)
    assert len(index.symbols) == _SYMBOLS
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as learned, tempfile.TemporaryDirectory() as empty:
        store_formulas(store := HandStore(Path(learned) / "hand"))
        with threadpool_limits(1):  # As in the window.
            rows = [(f"Loading the hand {how}, s", f"{seconds_to_load(store):.2f}") for how in ("anew", "when cached")]
        # Alternate the two, so that both run under the same load. The first round only warms the caches.
        with tempfile.TemporaryDirectory() as bytecode:
            _, *rounds = (
                [seconds_to_start(_CHECKOUT, bytecode, home) for home in (learned, empty)] for _ in range(_ROUNDS + 1)
            )
        with_hand, without = map(median, zip(*rounds, strict=True))
        rows.append(("Ready to draw with it and without, median s", f"{with_hand:.2f}, {without:.2f}"))
        rows.append(("and their ratio", f"{with_hand / without:.2f}"))
        table(f"{_SYMBOLS:,} learned symbols", ["Measure", "Result"], rows)
        for title, home in (("With no hand", empty), ("With the hand", learned)):
            print(f"\n## {title}", flush=True)
            variables = {**os.environ, "STROKEAPP_HOME": home}
            subprocess.run([sys.executable, "-m", "benchmarks.window", str(time.time())], env=variables, check=True)
            subprocess.run([sys.executable, "-m", "benchmarks.window_formula", home], check=True)


if __name__ == "__main__":
    main()
