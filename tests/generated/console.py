"""Puts problems to Yacas, and reads its answers as trees."""

from __future__ import annotations

import json
import resource
import subprocess
from dataclasses import dataclass

from cases import for_the_judge
from trees import Tree

PRELUDE = """
Json(_e) <-- If(IsAtom(e), ToString() Write(If(IsString(e), "text", String(e))), \
  ConcatStrings("[\\"", Type(e), "\\"", \
    Apply(ConcatStrings, "" : List'Collect(part, e, "," : Json(part))), "]"));
Report(_problem, _answer) <-- [WriteString(ConcatStrings("@[", Json(problem), ",", Json(answer), \
  "]@", ToString() Write(answer))); NewLine();];
"""
MEMORY = 2 << 30


@dataclass(frozen=True)
class Reply:
    text: str  # The answer as it is printed, or what went wrong.
    problem: Tree = ""
    answer: Tree = ""


def converse(command: list[str], problems: list[tuple[str, str]], seconds: int) -> list[Reply]:
    """The replies that one console gives within the limit, which is on processor time."""

    def confine() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    lines = [
        f"Report(Hold({for_the_judge(text)}), "
        f"TrapError(Assuming({facts or True}, {text}), Refusal(GetCoreError())));"
        for text, facts in problems
    ]
    console = subprocess.run(
        [*command, "-p"],
        input=PRELUDE.lstrip() + "\n".join(lines) + "\n",
        text=True,
        check=False,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=confine,
    )
    replies = []
    # Two prompts took the prelude, and the last has no answer.
    for printed in console.stdout.split("In> ")[3:-1]:
        if "]@" in printed:
            trees, text = printed[printed.index("@[") + 1 :].split("@", 1)
            replies.append(Reply(text.splitlines()[0], *json.loads(trees)))
        else:
            replies.append(Reply(printed.strip()))
    return replies


def ask(command: list[str], problems: list[tuple[str, str]], seconds: int) -> list[Reply]:
    """Problems share a console. One that is cut off is put again, first in a new console."""
    replies: list[Reply] = []
    while len(replies) < len(problems):
        replies += converse(command, problems[len(replies) :], seconds) or [Reply("out of time")]
    return replies
