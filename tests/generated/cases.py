"""What the families of cases share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from trees import Point, Tree

RIGHT, DECLINED, UNSURE, WRONG, FAILED = VERDICTS = (
    "right",
    "declined",
    "unsure",
    "wrong",
    "failed",
)

# What may be assumed of the parameter a, and values that this allows.
ASSUMPTIONS = {
    "a>0": (0.6875, 2.375),
    "a>1": (1.3125, 3.625),
    "a<0": (-0.6875, -2.375),
    "a>0 And a<1": (0.3125, 0.8125),
    "": (0.6875, 2.375, -1.3125),
}

HIDDEN_ZEROS = (
    "(Sin(1)^2+Cos(1)^2-1)",
    "(Sqrt(3+2*Sqrt(2))-Sqrt(2)-1)",
    "(Ln(6)-Ln(2)-Ln(3))",
    "(Sin(2*a)-2*Sin(a)*Cos(a))",
    "(Cosh(a)^2-Sinh(a)^2-1)",
    "((a+1)^2-a^2-2*a-1)",
    "(4*Cos(Pi/9)^3-3*Cos(Pi/9)-1/2)",
)


@dataclass(frozen=True)
class Sample:
    """The values of the parameters at which an answer is judged."""

    point: Point
    is_assumed: bool  # If not, an answer need only hold where the problem has a finite one.


@dataclass(frozen=True)
class Family:
    make: Callable[[Random], str]
    judge: Callable[[Tree, Tree, Sample], str]  # Of the problem and our answer.


def number(draw: Random) -> str:
    """A small rational other than zero."""
    text = draw.choice(["1", "1", "1", "2", "2", "3", "4", "5", "1/2", "3/2", "1/3"])
    return f"(-{text})" if draw.random() < 0.3 else f"({text})"


def coefficient(draw: Random) -> str:
    """Mostly a number; at times the parameter, or a number in disguise."""
    chance = draw.random()
    if chance < 0.03:
        return f"({number(draw)}+{draw.choice(HIDDEN_ZEROS)})"
    return "a" if chance < 0.17 else number(draw)


def fill(draw: Random, template: str, **more: Callable[[Random], str]) -> str:
    """Each #c becomes a coefficient, #r a rational, #n a small count and #z a hidden zero."""
    makers: dict[str, Callable[[Random], str]] = {
        "c": coefficient,
        "r": number,
        "n": lambda draw: str(draw.choice([1, 2, 2, 3, 3, 4])),
        "z": lambda draw: draw.choice(HIDDEN_ZEROS),
        **more,
    }
    first, *rest = template.split("#")
    return first + "".join(fill(draw, makers[text[0]](draw), **more) + text[1:] for text in rest)


def for_the_judge(text: str) -> str:
    """With each hidden zero made exact, for rounding could put it on either side of a step."""
    for zero in HIDDEN_ZEROS:
        text = text.replace(zero, f"(0*{zero})")
    return text


def one_of(choices: str) -> Callable[[Random], str]:
    """A maker of any of the templates, which stand apart by white space."""
    return lambda draw: f"({draw.choice(choices.split())})"
