"""`harvester demo` and `harvester init`."""

from pathlib import Path
from typing import Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, StoreOption
from harvester.cli.progress import progress
from harvester.terminal import say, show

commands = typer.Typer()

_AFTER_DEMO = """
Wrote {store}, {unimarc} (UNIMARC) and {turtle} (RDF). Try next:

  harvester search Франко --store {store}
  harvester show {url} --store {store}
  harvester export --format unimarc-text --store {store}
  harvester demo --serve
  harvester crawl https://your.library.example/"""


@commands.command()
def demo(
    serve: Annotated[
        bool, typer.Option("--serve", help="Then open the web catalogue on the samples.")
    ] = False,
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="The port for --serve.")] = 8000,
) -> None:
    """Harvest three sample sites into the folder demo/.

    The sites come with the program and are served on this machine, so no network is needed.

    Example: harvester demo --serve
    """
    from harvester.demo import tour

    with tour.running_samples() as addresses:
        with progress("Harvesting the sample sites") as update:
            tour.harvest(say, update)
        tour.write_exports()
        url = addresses["library"] + tour.SHOWN_PAGE
        show(f"\n{tour.card_of(url)}")
        if not serve:
            say(_AFTER_DEMO.format(store=tour.STORE, url=url, **tour.EXPORTS))
            return
        from harvester.server.running import serve as serve_catalogue

        serve_catalogue(tour.STORE, tour.SETTINGS, port=port)


@commands.command()
def init(
    store: StoreOption = DEFAULT_STORE,
    config: Annotated[Path, typer.Option(metavar="FILE", help="The settings file.")] = Path("harvester.toml"),
) -> None:
    """Start a catalogue: a settings file and an empty store.

    What is there already is kept.

    Example: harvester init
    """
    from harvester.config.settings import load_settings
    from harvester.config.writing import starter_text
    from harvester.output import write_output
    from pipelines.store.connection import Store

    if config.exists():
        say(f"Kept {config}")
    else:
        write_output([starter_text().encode()], config)
        say(f"Wrote {config}: put your library's name, code and contact in it")
    verb = "Kept" if store.exists() else "Created"
    Store(store, load_settings(config).cataloguing, create=True).close()
    say(f"{verb} {store}. Next: harvester source add https://your.library.example/, then: harvester run")
