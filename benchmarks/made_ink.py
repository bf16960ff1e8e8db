"""The earlier name of the command `python -m benchmarks.synthetic_ink`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("benchmarks.synthetic_ink", run_name="__main__", alter_sys=True)
