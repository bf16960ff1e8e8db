"""Read the lists in data/ and the files of the TeX installation."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[2]


def rows(name: str) -> Iterator[list[str]]:
    """Yield the words of each line. A font's name may contain spaces, and stays in one word with its command."""
    lines = (ROOT / "data" / name).read_text(encoding="utf-8").splitlines()
    return (re.findall(r"(?:\\fontspec\{.*?\}|\S)+", line) for line in lines if line and not line.startswith(";;"))


def pairs(words: list[str]) -> Iterator[tuple[str, str]]:
    return zip(words[::2], words[1::2], strict=True)


def tex_path(name: str) -> Path:
    return Path(subprocess.run(["kpsewhich", name], capture_output=True, text=True, check=True).stdout.strip())


def tex_source(name: str) -> str:
    return tex_path(name).read_text(errors="replace")
