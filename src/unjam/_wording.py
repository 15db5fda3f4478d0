"""Small pieces of English shared by every message."""

from __future__ import annotations

from collections.abc import Sequence

VERDICTS = {True: "Solvable", False: "Not solvable", None: "Undecided"}
_LONGEST_QUOTE = 100


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a name from a file cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def show(name: object) -> str:
    """A vertex or robot name as it appears in a sentence."""
    return printable(str(name))


def quoted(value: object) -> str:
    """A bad argument as it appears in an error. It may be a whole fleet that was passed in the wrong place."""
    text = repr(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."


def assumes(assumptions: Sequence[str]) -> str:
    """The one line that says what an answer takes for granted."""
    return f"Assumes {'; '.join(assumptions)}."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``1 robot``, ``1,200 robots``."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[object], most: int = 5) -> str:
    """``a, b and c``, cut short with ``and 7 more`` past `most` names."""
    shown = [show(name) for name in names[:most]]
    if len(names) > most:
        shown.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
