"""The keywords of each command, as its own definition gives them."""

from functools import cache
from typing import NamedTuple

from . import _native

# Sequences are arguments in Python.
_NOT_KEYWORDS = ("text", "pattern")


class Keyword(NamedTuple):
    flag: str
    heading: str
    choices: list[str]
    is_hidden: bool


@cache
def keywords(command: str) -> dict[str, Keyword]:
    return {
        name.replace("-", "_"): Keyword(f"--{name}", heading, choices, is_hidden)
        for name, heading, choices, is_hidden in _native.flags(command)
        if name not in _NOT_KEYWORDS
    }
