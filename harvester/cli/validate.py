"""`validate`: checks a file of MARC records."""

from pathlib import Path
from typing import Annotated

import typer

from harvester.terminal import counted, say, show

commands = typer.Typer()


@commands.command()
def validate(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Records in ISO 2709, MARCXML or MarcXchange.")
    ],
) -> None:
    """Check a file of UNIMARC or MARC 21 records.

    Looks for what the usual validators miss: mandatory fields, 100$a, 008, and coded dates that disagree
    with the imprint. Prints a line for each fault, and exits 1 if there is one.

    Example: harvester validate records.mrc
    """
    from mappings.errors import HarvesterError
    from mappings.marc.validation.faults import faults_of
    from mappings.marc.validation.files import read_records

    number = faulty = 0
    for number, record in enumerate(read_records(file), 1):
        if isinstance(record, str):
            name, faults = "", [record]
        else:
            name = next((f" ({field.data})" for field in record.tagged("001")), "")
            faults = faults_of(record)
        faulty += bool(faults)
        for fault in faults:
            show(" ".join(f"record {number}{name}: {fault}".splitlines()))
    if not number:
        raise HarvesterError(f"{file} holds no MARC records; export it as unimarc, marc21 or marcxml")
    say(f"{file}: {counted(number, 'record')}, {f'{faulty:,} with faults' if faulty else 'no faults'}")
    raise typer.Exit(int(faulty > 0))
