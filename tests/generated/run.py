#!/usr/bin/env python3
"""Puts seeded random problems to Yacas and judges its answers by mpmath.

The status is 1 if any answer is wrong, or failed by an error or by the time limit. A case is unsure
where the numerical judge cannot tell.
"""

from __future__ import annotations

import argparse
import re
import shlex
import signal
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random

import equations
import forms
import integrals
import limits
import matrices
import sums
from cases import ASSUMPTIONS, DECLINED, FAILED, RIGHT, UNSURE, VERDICTS, WRONG, Sample
from console import Reply, ask
from trees import Unevaluated, head, parts

FAMILIES = {
    "integrals": integrals.EXACT,
    "quadrature": integrals.NUMERICAL,
    "limits": limits.FAMILY,
    "equations": equations.FAMILY,
    "sums": sums.FAMILY,
    "matrices": matrices.FAMILY,
    "forms": forms.FAMILY,
}
BATCH = 20  # Cases for one console.
PATIENCE = 10  # Seconds of processor time for the judge, on one case.

Case = tuple[str, int]  # A family and a seed.


def problem(case: Case) -> tuple[str, str]:
    """Its text, and what is assumed."""
    draw = Random(f"{case[0]}/{case[1]}")
    text = FAMILIES[case[0]].make(draw)
    return text, draw.choice(list(ASSUMPTIONS)) if re.search(r"\ba\b", text) else ""


def give_up(*_: object) -> None:
    raise TimeoutError


def verdict(family: str, facts: str, reply: Reply) -> str:
    if head(reply.answer) == "Refusal" and "is singular" in reply.text:
        reply = Reply(reply.text, reply.problem, "Undefined")
    if not reply.answer or head(reply.answer) == "Refusal":
        return FAILED
    if any(head(part) == "Nth" for part in parts(reply.answer)):
        return WRONG  # A failed step has leaked out.
    if "a" in parts(reply.problem):
        samples = [Sample({"a": a}, bool(facts)) for a in ASSUMPTIONS[facts]]
    else:
        samples = [Sample({}, True)]
    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    try:
        found = {FAMILIES[family].judge(reply.problem, reply.answer, sample) for sample in samples}
    except Unevaluated:
        return DECLINED
    except (ArithmeticError, TypeError, ValueError, TimeoutError):
        return UNSURE
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return next(name for name in (WRONG, DECLINED, RIGHT, UNSURE) if name in found)


def run(options: argparse.Namespace, cases: list[Case]) -> list[tuple[str, str]]:
    """The verdict on each, and a line that shows it."""
    problems = [problem(case) for case in cases]
    replies = ask(shlex.split(options.yacas), problems, options.timeout)
    results = []
    for (family, seed), (text, facts), reply in zip(cases, problems, replies):
        call = f"Assuming({facts}, {text})" if facts else text
        line = f"{family}/{seed}: {call}\n  {reply.text[:300]}"
        results.append((verdict(family, facts, reply), line))
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--yacas", default="target/release/yacas", help="the console's command line"
    )
    parser.add_argument("--family", action="append", choices=FAMILIES, help="all by default")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="seeds in each family")
    parser.add_argument(
        "--timeout", type=int, default=5, help="seconds of processor time for a case"
    )
    parser.add_argument("--show", action="append", choices=VERDICTS, default=[WRONG, FAILED])
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()

    tallies = {family: Counter[str]() for family in options.family or FAMILIES}
    seeds = range(options.first, options.first + options.count)
    cases = [(family, seed) for family in tallies for seed in seeds]
    batches = [cases[k : k + BATCH] for k in range(0, len(cases), BATCH)]
    with ProcessPoolExecutor(options.jobs) as pool:
        for batch, results in zip(batches, pool.map(partial(run, options), batches)):
            for (family, _), (outcome, line) in zip(batch, results):
                tallies[family][outcome] += 1
                if outcome in options.show:
                    print(outcome, line, flush=True)

    print(f"{'':12}" + "".join(f"{name:>10}" for name in VERDICTS))
    for family, tally in tallies.items():
        print(f"{family:12}" + "".join(f"{tally[name]:10}" for name in VERDICTS))
    return int(any(tally[WRONG] or tally[FAILED] for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
