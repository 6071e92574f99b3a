"""Building, previewing and testing a folder of books."""

from __future__ import annotations

import os
import re
import select
import shutil
import statistics
import subprocess
import time
from pathlib import Path

from measure import Command, best, run


def html(yacasdoc: Path, source: Path, site: Path) -> Command:
    return [yacasdoc, "build", source, "--format", "html", "-o", site]


def from_scratch(site: Path, command: Command) -> Command:
    """The time to remove the last output counts, for us as it does for mdBook."""
    return ["sh", "-c", 'rm -rf "$0" && exec "$@"', site, *command]


def as_mdbook(yacasdoc: Path, source: Path, folder: Path) -> None:
    """One mdBook of all the books, with a page for each chapter."""
    converted, pages = folder / "converted", folder / "src"
    pages.mkdir(parents=True)

    def included(label: re.Match[str]) -> str:
        return text_of(converted / f"{label[1]}.md")

    def text_of(path: Path) -> str:
        return re.sub(r"<!-- \*INCLUDE (\S+) -->", included, path.read_text())

    chapters: list[str] = []
    for book in sorted(source.glob("*.book.txt")):
        run([yacasdoc, "convert", book, "--to", "markdown", "-o", converted])
        chapters += re.split(r"\n\n(?=# )", text_of(converted / f"{book.stem}.md"))
    for number, chapter in enumerate(chapters):
        (pages / f"{number}.md").write_text(chapter)
    (pages / "SUMMARY.md").write_text("".join(f"- [{n}]({n}.md)\n" for n in range(len(chapters))))


def building(yacasdoc: Path, source: Path, scratch: Path) -> None:
    for copy in range(10):
        shutil.copytree(source, scratch / "ten" / str(copy))
        for book in list((scratch / "ten" / str(copy)).glob("*.book.txt")):
            shutil.move(book, book.with_name(f"{copy or ''}{book.name}"))
    sites = [(source, scratch / "site"), (scratch / "ten", scratch / "sites")]
    commands = [from_scratch(site, html(yacasdoc, books, site)) for books, site in sites]
    if mdbook := shutil.which("mdbook"):
        as_mdbook(yacasdoc, source, scratch / "mdbook")
        commands.append([mdbook, "build", scratch / "mdbook"])
    once, tenfold, *peer = best(*commands)
    if not all((site / "index.html").exists() for _, site in sites):
        raise SystemExit("the books do not build")
    print(f"HTML: {once.wall:.3f} s of wall time, {once.megabytes:.0f} MB")
    print(f"mdBook: {peer[0].wall / once.wall:.1f}x our time" if peer else "mdBook: not installed")
    print(
        f"ten times over: {tenfold.wall / once.wall:.1f}x the time,",
        f"{tenfold.megabytes / once.megabytes:.1f}x the memory",
    )
    print(f"serve, one chapter edited: {editing(yacasdoc, scratch) / once.wall:.2f} of a build")


def beside_mdbook(yacasdoc: Path, source: Path, scratch: Path) -> None:
    """A book with a book.toml, which both tools take as it is."""
    mdbook, site = shutil.which("mdbook"), scratch / "site"
    if not mdbook:
        raise SystemExit("mdbook is not installed")
    commands: list[Command] = [html(yacasdoc, source, site), [mdbook, "build", source, "-d", site]]
    own, peer = best(*(from_scratch(site, command) for command in commands))
    print(f"HTML: {own.wall:.3f} s of wall time, {own.wall / peer.wall:.2f} of mdBook's")


def editing(yacasdoc: Path, scratch: Path) -> float:
    """From saving a new sentence with a formula until its page is there: the median of chapters."""
    source, times = scratch / "ten" / "0", []
    command: Command = [yacasdoc, "serve", source, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        builds = (line for line in server.stderr if line.startswith("Built"))
        next(builds)
        time.sleep(5)  # The first run of all examples.
        for chapter in sorted(source.glob("*.chapt.txt"))[::3]:
            time.sleep(1)
            start = time.perf_counter()
            with chapter.open("a") as text:
                text.write("\nA new sentence about $x^2+Sin(y)$.\n")
            next(builds)
            times.append(time.perf_counter() - start)
        server.kill()
    return statistics.median(times)


def first_unanswered(original: str, lines: list[str], folder: Path) -> int | None:
    """The line on which the original ends, or hangs for ten seconds."""
    pipe = subprocess.PIPE
    with subprocess.Popen([original, "-pc"], cwd=folder, stdin=pipe, stdout=pipe, bufsize=0) as peer:
        assert peer.stdin and peer.stdout
        try:
            for position, line in enumerate(lines):
                peer.stdin.write(f'{line}\nWriteString(ConcatStrings("<", "next>"));\n'.encode())
                shown, deadline = b"", time.monotonic() + 10
                while b"<next>" not in shown:
                    if time.monotonic() > deadline or peer.poll() is not None:
                        return position
                    if select.select([peer.stdout], [], [], 0.1)[0]:
                        shown = shown[-8:] + os.read(peer.stdout.fileno(), 1 << 16)
            return None
        finally:
            peer.kill()


def testing(yacasdoc: Path, original: str, source: Path, scratch: Path) -> None:
    """The original runs a script for each file, typed in so that an error ends only its line."""
    typed, seconds, dropped = scratch / "typed", 0.0, 0
    for path in sorted(source.glob("*.txt")):
        typed.write_bytes(re.sub(rb"(?m)^\*INCLUDE.*", b"", path.read_bytes()))
        script = re.sub(r"(?m)^//.*\n", "", run([yacasdoc, "txt2example"], typed=typed).output)
        lines = [f"{text};".replace("\n", " ") for text in script.split(";\n") if text.strip()]
        while lines and (position := first_unanswered(original, lines, scratch)) is not None:
            del lines[position]
            dropped += 1
        typed.write_text("\n".join(lines) + "\n")
        seconds += run([original, "-pc"], scratch, typed).cpu if lines else 0
    (own,) = best([yacasdoc, "test", source], runs=3)
    print(
        f"examples: {own.cpu:.2f} s, {seconds / own.cpu:.1f}x the original's speed;",
        f"it takes {seconds:.1f} s, without {dropped} that it does not answer",
    )
