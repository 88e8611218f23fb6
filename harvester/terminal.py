"""Writing to the terminal. Harvested text can carry escape sequences, so all of it passes through here."""

import json
import re
import sys

# Control characters but for tab and newline, and the marks that reverse the direction of text.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


def say(message: str) -> None:
    """A message or progress line, to standard error."""
    print(inert(message), file=sys.stderr, flush=True)


def show(text: str) -> None:
    """Data, to standard output."""
    print(inert(text))


def show_json(data: object) -> None:
    text = json.dumps(data, ensure_ascii=False, indent=2)
    print(_UNSAFE.sub(lambda unsafe: f"\\u{ord(unsafe[0]):04x}", text))


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
