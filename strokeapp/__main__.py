import os
import sys

if __name__ == "__main__":
    # `python -m` puts the current folder first on the path, where a user's signal.py would hide Python's own.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():  # noqa: PTH109
        sys.path.append(sys.path.pop(0))

    from strokeapp.cli.main import main

    main()
