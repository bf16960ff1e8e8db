"""Run KaTeX and MathJax. Node.js finds their packages through NODE_PATH."""

import json
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

_PROGRAM = Path(__file__).with_suffix(".js")
NOT_INSTALLED = "Node.js with the packages katex and mathjax is not installed: see docs/symbols.md"


def are_installed() -> bool:
    if not shutil.which("node"):
        return False
    probe = ["node", "-e", "require.resolve('katex'); require.resolve('mathjax')"]
    return subprocess.run(probe, cwd=_PROGRAM.parent, capture_output=True, check=False).returncode == 0


def complaints(formulas: Sequence[str]) -> list[str]:
    """For each formula, why KaTeX or MathJax refuses it. Empty if both accept it."""
    output = subprocess.check_output(["node", _PROGRAM], input=json.dumps(formulas), encoding="utf-8")
    return ["; ".join(f"{name}: {why}" for name, why in answer.items() if why) for answer in json.loads(output)]
