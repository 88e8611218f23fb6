"""The CPU time and memory of suggesting, with many records taught.

    python -m benchmarks.subjects --size 100000

The model would need most of an hour to read so many, so the examples have made-up vectors that cluster by
class. The records that get suggestions are read by the real model. Peak memory is known only on Unix.
"""

import argparse
import resource
import tempfile
import time
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks.store_records import generated
from harvester import suggesting
from harvester.config.settings import Settings
from mappings.model import Statement
from pipelines.store import examples
from pipelines.store.connection import Store
from pipelines.subjects import terms

ASKED = 200
WIDTH = 384


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--size", type=int, default=100_000, help="records taught (default 100000)")
    size = parser.parse_args().size
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "taught.db")
        # In a process of its own, so that the generator's memory is not counted.
        with get_context("spawn").Pool(1) as pool:
            asked = pool.apply(teach, (path, size))
        with Store(path) as store:
            start = time.process_time()
            list(suggesting.learn(store, Settings()))
            print(f"Loading and training on {size:,} records: {time.process_time() - start:.0f} s of CPU")
            start = time.process_time()
            list(suggesting.suggest_unstored(store, Settings(), asked))
            print(f"Suggesting: {1000 * (time.process_time() - start) / ASKED:.1f} ms of CPU a record")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


def teach(path: Path, size: int) -> list:
    """Gives further records, to be asked about."""
    chance = np.random.default_rng(1)
    centres = chance.normal(size=(100, WIDTH))

    def vector(division: int) -> bytes:
        near = centres[division] + 2 * chance.normal(size=WIDTH)
        return (near / np.linalg.norm(near)).astype("<f2").tobytes()

    records = generated(size + ASKED)
    with Store(path, create=True) as store, store.transaction():
        examples.use_model(store, Settings().subjects.model)
        for record in islice(records, size):
            description, heading = record.description, f"Heading {chance.integers(20_000)}"
            given = [("UDC", f"{chance.integers(10, 80)}{chance.integers(10)}"), ("local", heading)]
            subjects = [Statement("subject", value, "library", scheme=scheme) for scheme, value in given]
            examples.add_from_file(store, description.with_statements([*subjects, *description.statements]))
            examples.put_heading_vector(store, heading, vector(0))
        while batch := examples.unread(store, 1000):
            for number, text, subjects in batch:
                words = terms.terms_of(text).tobytes()
                examples.set_read(store, number, vector(int(subjects[0][1][:2])), words)
    return list(records)


if __name__ == "__main__":
    main()
