"""`strokeapp pick` as a hotkey or an editor runs it, on an X server with no clipboard manager."""

import pickle
import shutil
import subprocess
import sys

import pytest

from tests import inks

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "xdotool", "xclip"))), reason="needs Xvfb, xdotool and xclip"
)


@pytest.fixture
def pick(display, users_folder):
    """Runs in a folder that the clipboard's owner must not import from."""

    def pick(strokes, key, *options):
        def xdotool(*words):
            return subprocess.check_output(["xdotool", *map(str, words)], env=display, text=True, timeout=120)

        command = [sys.executable, "-P", "-m", "strokeapp", "pick", *options]
        with subprocess.Popen(command, env=display, stdout=subprocess.PIPE, encoding="utf-8") as process:
            try:
                window = xdotool("search", "--sync", "--onlyvisible", "--name", "strokeapp pick").strip()
                xdotool("windowfocus", "--sync", window)
                for stroke in strokes:
                    first, *others = (["mousemove", "--window", window, round(x), round(y)] for x, y, _ in stroke)
                    xdotool(*first, "mousedown", 1, *(word for move in others for word in move), "mouseup", 1)
                xdotool("key", key)
                return process.communicate(timeout=120)[0], process.returncode
            finally:
                process.kill()

    return pick


def test_the_choice_is_printed_and_still_pastes_in_every_format(pick, display):
    printed, status = pick(inks.strokes("infty"), "Return", "--to", "mathml")
    assert ("<mi>∞</mi>" in printed, printed.endswith("</math>\n"), status) == (True, True, 0)
    paste = ["xclip", "-selection", "clipboard", "-out", "-target"]
    assert subprocess.check_output([*paste, "UTF8_STRING"], env=display, timeout=60).decode() == printed.strip()
    assert b"&#8734;" in subprocess.check_output([*paste, "application/mathml+xml"], env=display, timeout=60)


def test_the_clipboard_owner_exits_when_something_else_is_copied(display):
    command, pipes = [sys.executable, "-m", "strokeapp.ui.desktop.clipboard_owner"], subprocess.PIPE
    owners = []
    try:
        for text in (b"first", b"second"):
            owners.append(owner := subprocess.Popen(command, env=display, stdin=pipes, stdout=pipes))
            with owner.stdin, owner.stdout:
                owner.stdin.write(pickle.dumps({"text/plain": text}))
                owner.stdin.close()
                assert owner.stdout.readline()
        assert (owners[0].wait(timeout=20), owners[1].poll()) == (0, None)
    finally:
        for owner in owners:
            owner.kill()
            owner.wait()


def test_esc_prints_nothing_and_exits_with_1(pick):
    assert pick([], "Escape") == ("", 1)
