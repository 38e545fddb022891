"""The `rotorsim` command, which is also `python -m rotorsim`."""

from rotorsim.cli import main
from rotorsim.startup import run_and_exit


def command() -> None:
    run_and_exit(main)


if __name__ == "__main__":
    command()
