"""The runs of letters and digits in a text."""

import re

_RUN = re.compile(r"[^\W_]+")
_SIGNS_TO_SPACES = bytes(byte if byte > 127 or chr(byte).isalnum() else ord(" ") for byte in range(256))


def runs_of(text: str) -> list[str]:
    """`«Кобзар», 2-ге вид.` gives Кобзар, 2, ге, вид.

    Every stage compares texts by these, and a table of bytes parts most of them far sooner than a pattern.
    """
    spaced = text.encode(errors="replace").translate(_SIGNS_TO_SPACES).decode()
    runs = spaced.split()
    if spaced.isascii() or "".join(runs).isalnum():
        return runs
    return [part for run in runs for part in ((run,) if run.isalnum() else _RUN.findall(run))]
