"""`harvester show`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from harvester import terminal
from harvester.cli.formats import FormatOption, ProfileOption, check_form, rendered
from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from mappings.model import Record, Statement
    from pipelines.store.connection import Store

commands = typer.Typer()

_VALUE_WIDTH = 70


@commands.command()
def show(
    record: Annotated[str, typer.Argument(metavar="ID-OR-URL", help="A record's id, or its address.")],
    form: FormatOption = "card",
    history: Annotated[
        bool, typer.Option("--history", help="Also its earlier states, the latest first.")
    ] = False,
    profile: ProfileOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Show one record, and where its values came from.

    Example: harvester show https://library.example/book/7 --format unimarc-text
    """
    from harvester.config.settings import load_settings
    from harvester.output import write_output
    from pipelines.exporting import served
    from pipelines.store.connection import Store
    from pipelines.store.records import earlier_states

    check_form(form, "utf-8")
    with Store(store, load_settings(config).cataloguing) as opened:
        found = served(opened, _find(opened, record))
        states = [found, *(earlier_states(opened, found) if history else [])]
        cataloguing = opened.cataloguing
    if form != "card":
        write_output(rendered(states, form, cataloguing, "utf-8", profile), None)
        return
    for state in states:
        card = b"".join(rendered([state], form, cataloguing, "utf-8", profile)).decode().rstrip()
        terminal.show(
            "\n".join([*([] if state is found else [""]), _standing(state), "", card, "", *_origins(state)])
        )


def _find(store: "Store", text: str) -> "Record":
    from pathlib import Path

    from pipelines.store.records import by_id, by_url

    text = text.strip()
    addresses = [text] if "://" in text else [f"https://{text}", Path(text).resolve().as_uri()]
    found = by_id(store, text) or next(filter(None, (by_url(store, address) for address in addresses)), None)
    if found is None:
        raise HarvesterError(f'there is no record "{text}"; find its id with: harvester search')
    return found


def _standing(record: "Record") -> str:
    facts = [
        f"Record {record.id}",
        f"revision {record.revision} of {record.changed.astimezone():%Y-%m-%d %H:%M}",
        record.status,
        *(["hidden"] if record.hidden else []),
        *(["approved"] if record.approved else []),
        *([f"source {record.source_name}"] if record.source_name else []),
    ]
    return ", ".join(facts)


def _origins(record: "Record") -> Iterator[str]:
    statements = record.description.statements
    names = [".".join(filter(None, (found.element, found.qualifier))) for found in statements]
    width = max(map(len, names), default=0)
    for name, found in zip(names, statements, strict=True):
        value = found.value if len(found.value) <= _VALUE_WIDTH else f"{found.value[: _VALUE_WIDTH - 1]}…"
        yield f"{name:{width}}  {value}  [{_origin(found)}]"
    yield from (f"Warning: {warning}" for warning in record.description.warnings)
    yield from (
        f"Warning: {element}: the site has changed it since it was edited" for element in record.conflicts
    )


def _origin(statement: "Statement") -> str:
    place = f"{statement.origin}: {statement.tag}" if statement.tag else statement.origin
    return f"{place}, a guess" if statement.guess else place
