"""The command's errors and notes, in Python's terms."""

import inspect
import re
import warnings
from collections.abc import Iterable

from ._keywords import keywords
from ._matrix import without_folder


class Note(UserWarning):
    """What the command prints as a note: allowed, but perhaps not meant. `quiet=True` drops it."""


def reworded(message: str, command: str) -> str:
    """The message with keywords for flags, and without the command's usage."""
    known = keywords(command)

    def as_keyword(found: re.Match[str]) -> str:
        name, word = found["flag"].replace("-", "_"), found["word"]
        if name not in known:
            return found[0]
        if word is None:
            return name
        if word in known[name].choices:
            return f'{name}="{word}"'
        return f"{name}={word}" if word.lstrip("-")[:1].isdigit() else f"{name} {word}"

    if message.startswith("error: "):
        message = re.split(r"\n\n(?:Usage:|For more information)", message.removeprefix("error: "))[
            0
        ]
        message = " ".join(message.split())
    flag = r"(?<![\w-])--(?P<flag>[a-z-]+)(?:\[=<\w+>\]| <[\w|/]+>| (?P<word>-?\w+(?:[.-]\w+)*))?"
    message = re.sub(flag, as_keyword, without_folder(message))
    message = re.sub(r"\bseqcmp (?=identity|mutations|find|search)", "seqcmp.", message)
    return re.sub(r"\bthe input, (line 1, record )?", "sequence ", message)


def reword(error: ValueError, command: str) -> None:
    if type(error) is ValueError and error.args:
        error.args = (reworded(str(error), command),)


def warn(notes: Iterable[str], command: str) -> None:
    """Warns at the line that called into the package."""
    for note in notes:
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__name__", "").startswith("seqcmp._"):
            frame, level = frame.f_back, level + 1
        warnings.warn(reworded(note, command), Note, stacklevel=level)
