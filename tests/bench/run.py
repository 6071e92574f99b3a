#!/usr/bin/env python3
"""Runs the benchmarks of book/speed.md on a release build. Needs Debian's Yacas as the peer."""

from __future__ import annotations

import argparse
import subprocess
import tempfile
from pathlib import Path

import books
import language

PARTS = ["workloads", "growth", "building", "testing"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("books", type=Path, help="a folder with NAME.book.txt files, or a book.toml")
    parser.add_argument("--original", default="/usr/bin/yacas", help="the command of Yacas 1.3.6")
    parser.add_argument("--only", choices=PARTS)
    options = parser.parse_args()
    project = Path(__file__).resolve().parents[2]
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=project, check=True)
    yacas, yacasdoc = (project / "target/release" / name for name in ("yacas", "yacasdoc"))
    parts = [options.only] if options.only else PARTS
    with tempfile.TemporaryDirectory() as scratch:
        if "workloads" in parts:
            language.workloads(yacas, options.original)
        if "growth" in parts:
            language.growth(yacas)
        if "building" in parts and (options.books / "book.toml").exists():
            books.beside_mdbook(yacasdoc, options.books, Path(scratch))
        elif "building" in parts:
            books.building(yacasdoc, options.books, Path(scratch))
        if "testing" in parts:
            books.testing(yacasdoc, options.original, options.books, Path(scratch))


if __name__ == "__main__":
    main()
