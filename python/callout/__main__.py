"""The `callout` command, also run as `python -m callout`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on the process's arguments, and gives its exit status."""
    # Python's handler would only note Ctrl-C for later, and `serve` and `--watch` never come back.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["callout", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
