"""Progress on standard error."""

import time

from strokeapp.cli import terminal


def test_a_pipe_gets_a_whole_line_every_few_seconds(monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: 2.0 * done)
        done = 0
        with terminal.progress_bars() as progress:
            for done in range(1, 10):
                progress("Reading pages", done, 9)
    assert capsys.readouterr().err == "strokeapp: Reading pages: 33%\nstrokeapp: Reading pages: 67%\n"
