"""Reading MARC records that others have made. It takes what a library system would take."""

from collections.abc import Iterator
from pathlib import Path

from mappings.errors import HarvesterError
from mappings.marc.reading.crosswalk import describe_original
from mappings.marc.reading.files import Damage, read_originals, syntax_of
from mappings.model import Description

__all__ = ["Damage", "read_descriptions"]


def read_descriptions(path: Path) -> Iterator[Description | Damage]:
    """One for each record of a file, as it is read. That of a record with no web address has an empty URL."""
    try:
        with path.open("rb") as stream:
            if not syntax_of(stream.peek()):
                raise HarvesterError(f"{path} is not ISO 2709, MARCXML, MarcXchange or IRBIS text")
            for found in read_originals(stream):
                yield found if isinstance(found, Damage) else describe_original(found, str(path))
    except OSError as error:
        raise HarvesterError(f"{path} cannot be read: {error.strerror}") from None
