"""Mark the bundled table again, with no need of TeX or the corpus: `python -m tools.symbols.web`."""

from tools.symbols.sources import ROOT
from tools.symbols.web.marking import mark

if __name__ == "__main__":
    mark(ROOT / "strokeapp" / "assets" / "symbols.json")
