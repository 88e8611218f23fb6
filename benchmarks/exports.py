"""The CPU time of `harvester export`, against pymarc reading and writing the same records.

Run it as `python -m benchmarks.exports`. Both sides are whole processes, and they take turns.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.store import build

PYMARC = """
import sys, pymarc
with open(sys.argv[1], "rb") as source, open(sys.argv[2], "wb") as copy:
    for record in pymarc.MARCReader(source, force_utf8=True):
        copy.write(record.as_marc())
"""
# The most that each may cost, in units of pymarc's time.
TARGETS = {"unimarc": 0.5, "turtle": 1.5}
UNSTORED = ("marc21", "irbis", "ntriples")


def cpu_seconds(*arguments: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(folder: Path, formats: list[str], rounds: int) -> dict[str, float]:
    """The median time of each format, and of pymarc."""
    times: dict[str, list[float]] = {name: [] for name in (*formats, "pymarc")}
    for _ in range(rounds):
        for name in formats:
            export = ("export", "--format", name, "--store", folder / "harvest.db", "-o", folder / name)
            times[name].append(cpu_seconds("-m", "harvester", *export))
        times["pymarc"].append(cpu_seconds("-c", PYMARC, folder / "unimarc", folder / "copy"))
    return {name: statistics.median(found) for name, found in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--unstored", action="store_true", help="also formats that have no stored form")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        build(Path(name, "harvest.db"), options.records)
        times = measure(Path(name), [*TARGETS, *(UNSTORED if options.unstored else ())], options.rounds)
    print(f"{options.records:,} records, CPU seconds, median of {options.rounds}")
    for name, seconds in times.items():
        target = f" (at most {TARGETS[name]})" if name in TARGETS else ""
        print(f"{name:10}{seconds:7.2f} s{seconds / times['pymarc']:7.2f} of pymarc{target}")
    sys.exit(any(times[name] > most * times["pymarc"] for name, most in TARGETS.items()))


if __name__ == "__main__":
    main()
