"""Times whole processes."""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    cpu: float
    wall: float
    megabytes: float
    output: str


def run(command: Command, folder: Path | None = None, typed: Path | None = None) -> Cost:
    with open(typed or os.devnull) as source:
        start = time.perf_counter()
        with subprocess.Popen(
            command, cwd=folder, stdin=source, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as child:
            assert child.stdout
            output = child.stdout.read().decode(errors="replace")
            usage = os.wait4(child.pid, 0)[2]
        wall = time.perf_counter() - start
    return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, output)


def best(*commands: Command, runs: int = 5) -> list[Cost]:
    """The least of each figure. The commands take turns, so that they meet the same load."""
    rounds = [[run(command) for command in commands] for _ in range(runs)]
    return [
        Cost(
            min(cost.cpu for cost in costs),
            min(cost.wall for cost in costs),
            min(cost.megabytes for cost in costs),
            costs[0].output,
        )
        for costs in zip(*rounds, strict=True)
    ]
