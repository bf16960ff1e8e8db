import pytest


@pytest.fixture
def learned(window, qtbot):
    """Waits until a window's hand is up to date, and returns its labels. A corrected one ends with "!"."""

    def learned(of=window):
        learner = of.workspace.learner
        qtbot.waitUntil(lambda: learner.is_idle and not of.workspace.formula.shown.typing.is_busy, timeout=60_000)
        return " ".join(symbol.label + "!" * symbol.is_corrected for symbol in learner.contents.symbols)

    return learned


@pytest.fixture
def copy(window, press, qtbot):
    def copy():
        with qtbot.waitSignal(window.workspace.formula.shown.copied, timeout=60_000) as copied:
            press("Ctrl+C")
        return copied.args[0]

    return copy
