"""The errors that bad input causes. Each message is one line that a user can act on."""


class StrokeappError(Exception):
    """Something the user supplied cannot be used."""


class InkError(StrokeappError, ValueError):
    """Points that do not make ink."""


class LatexError(StrokeappError, ValueError):
    """LaTeX that does not parse, or does not fit the ink."""


class ModelError(StrokeappError):
    """A model that cannot be read or trained."""


class FileError(StrokeappError):
    """A file that cannot be read or written."""

    def __init__(self, name: object, reason: str, line: int | None = None) -> None:
        super().__init__(name, reason, line)
        self.name, self.reason, self.line = str(name), reason, line

    def __str__(self) -> str:
        return f"{self.name}, line {self.line}: {self.reason}" if self.line else f"{self.name}: {self.reason}"


def cause(error: Exception) -> str:
    """An error's reason, without the number and file name that an OSError adds."""
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
