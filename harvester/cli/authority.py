"""The commands for the authority file of corporate names."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, JsonOption, StoreOption
from harvester.cli.progress import progress
from harvester.terminal import counted, say, show, show_json

if TYPE_CHECKING:
    from pipelines.catalogue.authorities.changes import Changed
    from pipelines.store.connection import Store

commands = typer.Typer()
_authority = typer.Typer(no_args_is_help=True, help="Keep one heading for each institution.")
commands.add_typer(_authority, name="authority")

_Id = Annotated[str, typer.Argument(metavar="ID", help="The id of an authority record.")]
_Limit = Annotated[int, typer.Option(metavar="N", min=1, max=10**9, help="Show at most so many.")]


class _Format(StrEnum):
    unimarc = "unimarc"
    irbis = "irbis"
    turtle = "turtle"


@_authority.command("import")
def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="IRBIS text, or UNIMARC/Authorities.")],
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Load authority records, and link the catalogue to them.

    A second import updates, and keeps what cataloguers have changed here. A bad record is named and
    the others load; the exit status is then 1.

    Example: harvester authority import athrc.txt
    """
    from pipelines.catalogue.authorities.importing import load
    from pipelines.store.authorities.checking import duplicate_headings

    data = file.read_bytes()
    with _open(store, config, create=True) as opened:
        with progress(f"Importing {file}") as update:
            loaded = load(opened, data, str(file), update)
        duplicates = sum(1 for _ in duplicate_headings(opened))
    for line in (*loaded.faults, *loaded.notes):
        say(f"{file}, {line}")
    outcomes = ", ".join(f"{loaded.counts[name]:,} {name}" for name in ("new", "updated", "unchanged"))
    say(f"Authority records: {outcomes}, {len(loaded.faults):,} not loaded. {_followed(loaded.records)}")
    if duplicates:
        say(f"{counted(duplicates, 'heading')} in more than one record; see: harvester authority check")
    if loaded.faults:
        raise typer.Exit(1)


@_authority.command()
def export(
    format_: Annotated[_Format, typer.Option("--format", help="The format to write.")] = _Format.unimarc,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Instead of standard output.")
    ] = None,
    encoding: Annotated[str, typer.Option(metavar="NAME", help="utf-8, or cp1251 for IRBIS.")] = "utf-8",
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Write the authority file as UNIMARC/Authorities, IRBIS text, or SKOS with FOAF.

    Example: harvester authority export --format irbis --encoding cp1251 -o athrc.txt
    """
    from harvester.output import refuse_overwriting, write_output
    from pipelines.store.authorities import exporting, file

    refuse_overwriting(output, store)
    with _open(store, config) as opened:
        write_output(exporting.export(opened, format_.value, encoding, say), output)
        say(f"Exported {counted(file.count(opened), 'authority record')}.")


@_authority.command()
def missing(
    limit: _Limit = 50,
    as_json: JsonOption = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """List the bodies that have no heading, the most frequent first, with likely records.

    Work the list off with `authority link` and `authority add`.

    Example: harvester authority missing --limit 20
    """
    from pipelines.store.authorities import finding, usage

    with _open(store, config) as opened:
        total = usage.count_missing(opened)
        names = [(one, finding.suggestions(opened, one.name)) for one in usage.missing(opened, limit)]
    if as_json:
        show_json(
            [
                one._asdict()
                | {"suggestions": [{"id": it.id, "heading": it.display, "score": n} for it, n in likely]}
                for one, likely in names
            ]
        )
        return
    for one, likely in names:
        show(f"{one.records:>6}  {one.name}")
        for heading, score in likely:
            show(f"{'':8}  {'fits' if score == finding.EXACT else 'like'} {heading.id}  {heading.display}")
    rest = f"; --limit {total} shows them all" if total > limit else ""
    say(f"{counted(total, 'name')} without a heading{rest}.")


@_authority.command()
def search(
    text: Annotated[list[str], typer.Argument(metavar="TEXT", help="An id, a name, or beginnings of words.")],
    limit: _Limit = 20,
    as_json: JsonOption = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Find authority records by any of their names.

    Example: harvester authority search "нац бібл"
    """
    from pipelines.store.authorities import finding

    query = " ".join(text)
    with _open(store, config) as opened:
        headings = finding.search(opened, query, limit)
        if not headings:
            headings = [one.heading for one in finding.suggestions(opened, query, limit)]
            say("No record has these words. The nearest:" if headings else "No record has these words.")
    if as_json:
        show_json([{"id": heading.id, "heading": heading.display} for heading in headings])
        return
    for heading in headings:
        show(f"{heading.id}  {heading.display}")


@_authority.command("show")
def show_record(
    authority_id: _Id,
    fields: Annotated[bool, typer.Option("--fields", help="Print every field, as IRBIS text.")] = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Show an authority record.

    Example: harvester authority show 0000001
    """
    from mappings.authority.irbis import record_text
    from pipelines.store.authorities import file, usage

    with _open(store, config) as opened:
        authority = file.require(opened, authority_id).authority
        if fields:
            show(record_text(authority).rstrip())
            return
        rows = [("Id", authority.id), ("Heading", authority.name.display)]
        rows += [("Variant", variant) for variant in authority.variants]
        for link in authority.links:
            known = file.heading_of(opened, link.id)
            name = known.display if known else link.name
            rows.append((link.relation.capitalize(), f"{name} [{link.id}]".strip() if link.id else name))
        rows += [("Site", site) for site in authority.sites]
        rows += [("Note", note) for note in authority.notes]
        rows += [("Former id", former) for former in authority.former_ids]
        rows.append(("Used in", counted(usage.count_linked(opened, authority.id), "catalogue record")))
    for label, value in rows:
        show(f"{label:<12} {value}")


@_authority.command()
def add(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The name of the body, in direct order.")],
    subdivision: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A part of the body; repeat for each level.")
    ] = None,
    location: Annotated[str, typer.Option(metavar="PLACE", help="Tells it from its namesakes.")] = "",
    meeting: Annotated[bool, typer.Option("--meeting", help="A conference or an exhibition.")] = False,
    number: Annotated[str, typer.Option(metavar="N", help="The number of a meeting.")] = "",
    date: Annotated[str, typer.Option(metavar="YEAR", help="The date of a meeting.")] = "",
    country: Annotated[str, typer.Option(metavar="CODE", help="The body's country, such as UA.")] = "",
    variant: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Another form of the name; repeatable.")
    ] = None,
    site: Annotated[
        list[str] | None, typer.Option(metavar="URL", help="Its site, for pages that name no publisher.")
    ] = None,
    authority_id: Annotated[
        str, typer.Option("--id", metavar="ID", help="The id that the body has elsewhere.")
    ] = "",
    anyway: Annotated[bool, typer.Option("--anyway", help="Add it although it resembles another.")] = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Make an authority record, after a check for duplicates, and print its id.

    Example: harvester authority add "Обласний краєзнавчий музей" --location Полтава --variant ПОКМ
    """
    from mappings.authority.drafting import draft
    from pipelines.catalogue.authorities import changes

    authority = draft(
        name, subdivisions=subdivision or (), location=location, meeting=meeting, number=number, date=date,
        country=country, variants=variant or (), sites=site or (), authority_id=authority_id,
    )  # fmt: skip
    with _open(store, config, create=True) as opened:
        changed = changes.add(opened, authority, anyway=anyway)
    show(changed.heading.id)
    _say_changed("Added", changed)


@_authority.command()
def link(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name as the sites spell it.")],
    authority_id: _Id,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Add a name to a record as a variant. All catalogue records that bear it follow.

    Example: harvester authority link "Вернадка" 0000001
    """
    from pipelines.catalogue.authorities import changes

    with _open(store, config) as opened:
        _say_changed("Linked to", changes.add_variant(opened, name, authority_id))


@_authority.command()
def merge(
    duplicate: Annotated[str, typer.Argument(metavar="DUPLICATE", help="The id of the record to give up.")],
    kept: Annotated[str, typer.Argument(metavar="KEPT", help="The id of the record to keep.")],
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Make one record of two. The duplicate's heading becomes a variant, and its id leads to the other.

    Example: harvester authority merge 0004711 0000001
    """
    from pipelines.catalogue.authorities import changes

    with _open(store, config) as opened:
        _say_changed("Merged into", changes.merge(opened, duplicate, kept))


@_authority.command()
def check(
    as_json: JsonOption = False, store: StoreOption = DEFAULT_STORE, config: ConfigOption = None
) -> None:
    """List duplicate headings, names and sites of two records, and links to missing records.

    The exit status is 1 when there is any.

    Example: harvester authority check
    """
    from pipelines.store.authorities import checking, file

    with _open(store, config) as opened:
        problems, total = list(checking.problems(opened)), file.count(opened)
    if as_json:
        show_json([problem._asdict() for problem in problems])
    else:
        for problem in problems:
            show(f"{', '.join(problem.ids)}: {problem.message}")
    say(f"{counted(len(problems), 'problem')} in {counted(total, 'authority record')}.")
    if problems:
        raise typer.Exit(1)


def _open(path: Path, config: Path | None, create: bool = False) -> "Store":
    from harvester.config.settings import load_settings
    from pipelines.store.connection import Store

    return Store(path, load_settings(config).cataloguing, create=create)


def _say_changed(done: str, changed: "Changed") -> None:
    say(f'{done} {changed.heading.id} "{changed.heading.display}". {_followed(changed.records)}')


def _followed(records: int) -> str:
    return f"{counted(records, 'catalogue record')} changed."
