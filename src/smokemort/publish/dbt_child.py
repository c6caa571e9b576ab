"""Run dbt in this process, and stop at once if the refresh that started it is gone."""

import gc
import os
import sys
import threading


def _exit_with_parent() -> None:
    # The parent holds the other end of standard input, and never writes to it.
    os.read(0, 1)
    os._exit(1)


def main() -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    # Importing dbt and the libraries of its models makes millions of objects that all stay alive.
    gc.set_threshold(200_000, 50, 100)
    from dbt.cli.main import cli

    cli(sys.argv[1:], prog_name="dbt")


if __name__ == "__main__":
    main()
