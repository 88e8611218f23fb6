"""`harvester subjects`: teaching the suggestions, and asking for them."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.terminal import counted, inert, say
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from harvester.config.settings import Settings
    from pipelines.store.connection import Store

commands = typer.Typer()
subjects = typer.Typer(no_args_is_help=True)
commands.add_typer(subjects, name="subjects", help="Suggest classes and subject headings.")


@subjects.command()
def learn(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="ISO 2709, MARCXML or IRBIS text.")],
    replace: Annotated[bool, typer.Option("--replace", help="Forget the files learnt before.")] = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Learn classes and headings from the library's own records.

    They need no web address, and do not enter the catalogue. After Ctrl-C, the same command goes on.

    Example: harvester subjects learn catalogue.mrc
    """
    from harvester import suggesting
    from harvester.config.settings import load_settings
    from pipelines.store import examples
    from pipelines.store.connection import Store

    settings = load_settings(config)
    prepare_model(settings)
    with Store(store, settings.cataloguing, create=True) as opened:
        with opened.transaction():
            if replace:
                examples.forget_files(opened)
            taught = sum(_take_in(opened, path) for path in files)
            if not taught:
                raise HarvesterError("no record there has a class number or a subject heading")
        _follow("Learning", suggesting.learn(opened, settings, at_once=True))
    say(f"Learnt from {counted(taught, 'record')}. Next: harvester subjects suggest")


@subjects.command()
def suggest(store: StoreOption = DEFAULT_STORE, config: ConfigOption = None) -> None:
    """Suggest classes and headings for the store's records.

    From then on each harvest does so for its records. A cataloguer accepts them in the browser.

    Example: harvester subjects suggest
    """
    from harvester import suggesting
    from harvester.config.settings import load_settings
    from pipelines.store import suggestions
    from pipelines.store.connection import Store

    settings = load_settings(config)
    with Store(store, settings.cataloguing) as opened:
        prepare_model(settings)
        _follow("Suggesting", suggesting.suggest_all(opened, settings))
        waiting = sum(1 for _ in suggestions.above(opened, 0))
    say(f"A class is suggested for {counted(waiting, 'record')} without one. Next: harvester serve")


@subjects.command()
def scheme(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="SKOS, or rows of a number, a tab and a caption.")
    ],
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="UDC, DDC, BBK or another.")] = "UDC",
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Load the library's own scheme of classification.

    Its captions take the place of the built-in ones. Loading another file under that name replaces it.

    Example: harvester subjects scheme udc-summary.ttl
    """
    from harvester.config.settings import load_settings
    from harvester.config.subjects import scheme_name
    from mappings.classification.files import read_classes
    from pipelines.store import schemes
    from pipelines.store.connection import Store

    settings, name = load_settings(config), scheme_name(name)
    with Store(store, settings.cataloguing, create=True) as opened:
        classes = read_classes(file, opened.cataloguing.agency.language)
        schemes.put(opened, name, classes)
    say(f"Loaded {counted(len(classes), 'class', 'classes')} of {name}")
    if name != (settings.subjects.scheme or "UDC"):
        say(f'To have them suggested, put scheme = "{name}" under [subjects] in the settings.')


def prepare_model(settings: "Settings") -> None:
    from pipelines.subjects import model

    if not (model.missing_extra() or model.folder_of(settings.subjects.model).exists()):
        say("Preparing the language model. This is done once, and may download about 500 MB.")
    model.prepare(settings.subjects.model)


def suggest_after_harvest(store: Path, settings: "Settings") -> None:
    from harvester import suggesting
    from pipelines.store.connection import Store

    with Store(store, settings.cataloguing) as opened:
        _follow("Suggesting subjects", suggesting.after_harvest(opened, settings))


def _take_in(store: "Store", path: Path) -> int:
    from mappings.marc.reading import Damage, read_descriptions
    from pipelines.store import examples

    taught = 0
    for found in read_descriptions(path):
        if isinstance(found, Damage):
            say(f"{path}, {found.place}: {found.reason}")
        else:
            taught += examples.add_from_file(store, found)
    return taught


def _follow(activity: str, steps: Iterable[tuple[int, int]]) -> None:
    """A bar on a terminal, from the first step on."""
    steps = iter(steps)
    if (first := next(steps, None)) is None:
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(*columns, console=console, transient=console.is_terminal, redirect_stdout=False) as bar:
        task = bar.add_task(inert(activity), completed=first[0], total=first[1])
        for done, total in steps:
            bar.update(task, completed=done, total=total)
