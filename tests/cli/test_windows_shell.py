"""What Windows leaves to the program: expanding arguments, and the encoding of redirected output."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import click
import pytest

from strokeapp.cli import path_arguments
from strokeapp.cli.main import main


@pytest.fixture
def run_on_windows(tmp_path, monkeypatch, capsys):
    """click reads `sys.argv` and `os.name` to decide whether to expand arguments."""
    windows = SimpleNamespace(**vars(os) | {"name": "nt"})
    for module in (click.core, path_arguments):
        monkeypatch.setattr(module, "os", windows)
    monkeypatch.chdir(tmp_path)
    for name in ("page1", "page2", "page[2]"):
        (tmp_path / f"{name}.jsonl").write_text(json.dumps({"label": name, "strokes": [[[0, 0], [5, 1]]]}))

    def run(line):
        monkeypatch.setattr(sys, "argv", ["strokeapp", *line.split()])
        with pytest.raises(SystemExit) as ending:
            main()
        return (ending.value.code or 0, *capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("command", "suffix"), [("convert -o", ".jsonl"), ("train --space series -o", ".model"), ("fit --plot", ".svg")]
)
def test_wildcards_in_an_output_are_not_expanded(run_on_windows, tmp_path, monkeypatch, command, suffix):
    monkeypatch.setattr("strokeapp.ui.launch.save_comparison", lambda *arguments: arguments[-1].write_text("plot"))
    (other := tmp_path / f"out1{suffix}").write_text("mine")
    assert run_on_windows(f"{command} out[1]{suffix} page1.jsonl")[0] == 0
    assert (other.read_text(), (tmp_path / f"out[1]{suffix}").exists()) == ("mine", True)


@pytest.mark.parametrize(
    ("argument", "labels"),
    [("page?.jsonl", ["page1", "page2"]), ("page[1].jsonl", ["page1"]), ("page[2].jsonl", ["page[2]"])],
)
def test_wildcards_in_an_input_are_expanded_unless_the_name_exists(run_on_windows, argument, labels):
    lines = run_on_windows(f"recognize --json {argument}")[1].splitlines()
    assert [json.loads(line)["label"] for line in lines] == labels


def test_the_home_folder_is_expanded_in_any_path_and_a_model_must_match_once(run_on_windows, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert run_on_windows("train ~/page1.jsonl --space series -o ~/a.model")[0] == 0
    assert run_on_windows("recognize page1.jsonl --model *.model")[0] == 0
    (tmp_path / "b.model").touch()
    status, _, error = run_on_windows("recognize page1.jsonl --model *.model")
    assert (status, "matches 2 files" in error) == (2, True)


def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path):
    (tmp_path / "minus.json").write_text('{"strokes": [[[0, 0], [50, 0]]]}')
    (tmp_path / "ж.json").write_text("{")
    command = [sys.executable, "-m", "strokeapp", "formula", ".", "--to", "text"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert (done.stdout.decode().strip(), "ж.json" in done.stderr.decode()) == ("−", True)
