"""The program that a `Job` starts. It reads one pickled task, runs it, and writes pickled replies."""

import os
import pickle
import sys
import traceback
from collections.abc import Generator
from contextlib import suppress
from typing import IO

from strokeapp.errors import StrokeappError
from strokeapp.progress import Throttle

_REPORT_SECONDS = 0.05


def serve(replies: IO[bytes]) -> None:
    throttle = Throttle(_REPORT_SECONDS, allow_first=True)

    def send(kind: str, content: object) -> None:
        replies.write(pickle.dumps((kind, content)))
        replies.flush()

    def report(stage: str, done: int, total: int) -> None:
        if throttle.allow():
            send("progressed", (stage, done, total))

    task, arguments = pickle.load(sys.stdin.buffer)
    try:
        result = task(*arguments, progress=report)
        if isinstance(result, Generator):
            for part in result:
                send("yielded", part)
            result = None
        send("finished", result)
    except (StrokeappError, OSError) as error:
        send("failed", str(error))
    except MemoryError:
        send("failed", "Memory ran out.")
    except Exception as error:
        traceback.print_exc()
        send("crashed", repr(error))


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(10)  # Leave the processor to the window when it needs it.
    # Only replies may use the pipe, so whatever a task prints goes to standard error.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with suppress(OSError, KeyboardInterrupt), replies:  # The window has exited.
        serve(replies)


if __name__ == "__main__":
    main()
