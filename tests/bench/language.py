"""Programs beside the original's interpreter, and how their cost grows."""

from __future__ import annotations

from pathlib import Path

from measure import best

# Each takes a size n.
GROWTH = {
    "build a list": (200_000, "l := {}; For(k := 1, k <= n, k++) DestructiveAppend(l, k)"),
    "index a list": (200_000, "l := 1 .. n; For(k := 1, k <= n, k++) l[k] := l[n + 1 - k]"),
    "sort a list": (50_000, 'HeapSort(Table(Mod(k*7919, 1000003), k, 1, n, 1), "<")'),
    "fill an association list": (20_000, "a := {}; For(k := 1, k <= n, k++) a[String(k)] := k"),
    "extend a string": (20_000, 's := ""; For(k := 1, k <= n, k++) s := s : "ab"'),
    "add distinct terms": (20_000, "s := 0; For(k := 1, k <= n, k++) s := s + f(k)"),
    "allocate and release": (
        100_000,
        "For(k := 1, k <= n, k++) LocalSymbols(v) [Local(v); v := {k, x^k, String(k), k/7};]",
    ),
}


def workloads(ours: Path, original: str) -> None:
    for script in sorted((Path(__file__).parent / "workloads").glob("*.ys")):
        own, peer = best([ours, "-pc", script], [original, "-pc", script], runs=3)
        if own.output.split() != peer.output.split():
            raise SystemExit(f"{script.name} prints {own.output!r}, not {peer.output!r}")
        print(f"{script.stem}: {own.cpu:.3f} s, {peer.cpu / own.cpu:.0f}x the original's speed")


def growth(ours: Path) -> None:
    for name, (size, code) in GROWTH.items():
        programs = [(ours, "-i", f"n := {n}; {code}; done") for n in (size, 10 * size)]
        small, large = best(*programs, runs=3)
        if large.output != "done\n":
            raise SystemExit(f"{name} fails")
        print(
            f"{name}, ten times {size}: {large.cpu:.3f} s, {large.cpu / small.cpu:.1f}x the time,",
            f"{large.megabytes / small.megabytes:.1f}x the memory",
        )
