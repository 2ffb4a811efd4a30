"""Runs the command under test, and measures whole processes."""

import argparse
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import ROOT

Command = Sequence[str | Path]


@dataclass
class Run:
    """What a process took, and what it printed."""

    seconds: float
    mebibytes: float
    output: str


def _binary(name: str) -> Path:
    if not Path(name).is_file():
        raise argparse.ArgumentTypeError(f"there is no {name}; run `cargo build --release`")
    return Path(name).resolve()


def options(description: str | None) -> argparse.ArgumentParser:
    """A parser with the flag that every script takes."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--bin", type=_binary, default=str(ROOT / "target/release/callout"), help="the command")
    return parser


def chosen(parser: argparse.ArgumentParser, names: list[str], known: Sequence[str]) -> list[str]:
    """The cases that the user named, or all of them."""
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no case {unknown[0]}; choose from {', '.join(known)}")
    return names or list(known)


def run(command: Command) -> Run:
    """GNU time measures the memory, because a child of this process would start with this one's peak."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed:\n{done.stderr}")
    return Run(seconds, int(done.stderr.split()[-1]) / 1024, done.stdout)


def median_run(command: Command, count: int) -> Run:
    """The median time and memory of `count` runs."""
    runs = [run(command) for _ in range(count)]
    seconds = statistics.median(one.seconds for one in runs)
    return Run(seconds, statistics.median(one.mebibytes for one in runs), runs[0].output)
