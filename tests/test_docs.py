import re
from dataclasses import fields
from pathlib import Path

import pytest

from harvester.cli.manual import manual
from harvester.config.settings import Settings
from harvester.config.sources import SourceSettings

PROJECT = Path(__file__).parents[1]
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


def text_of(name):
    return (PROJECT / name).read_text("utf-8")


def test_the_page_of_commands_is_current():
    assert text_of("docs/commands.md") == manual(), "run: make docs"


def test_every_setting_is_in_the_docs():
    settings = Settings()
    sections = [
        settings.agency,
        settings.records,
        settings.crawl,
        settings.web,
        settings.subjects,
        SourceSettings(),
    ]
    keys = {key.name for section in sections for key in fields(section)}
    assert set(re.findall(r"(?m)^\| `(\w+)` \|", text_of("docs/settings.md"))) == keys


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of("README.md")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|mailto:)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
