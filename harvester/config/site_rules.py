"""The selectors that cataloguers have made on the web, as `[source]` sections of the settings."""

from dataclasses import replace

from harvester.config.settings import Settings
from harvester.config.sources import SourceSettings, element_named
from pipelines.site_rules import Rule
from pipelines.store import site_rules
from pipelines.store.connection import Store


def with_site_rules(settings: Settings, store: Store) -> Settings:
    """For the start of a harvest. The settings carry the selectors to other processes and machines."""
    for stored in site_rules.every(store):
        if stored.rule.kind == "select":
            settings = with_selector(settings, store, stored.rule)
    return settings


def with_selector(settings: Settings, store: Store, rule: Rule) -> Settings:
    """A section named after a source hides that of its host, and so gets the selector too."""
    sections = {rule.site: settings.for_source(f"https://{rule.site}/")}
    if settings.source:
        names = site_rules.source_names(store, rule.site)
        sections |= {name: settings.source[name] for name in names if name in settings.source}
    changed = {name: _selecting(section, rule) for name, section in sections.items()}
    # The first section that fits a host is taken.
    return replace(settings, source=changed | settings.source | changed)


def _selecting(section: SourceSettings, rule: Rule) -> SourceSettings:
    target = (rule.element, rule.qualifier)
    others = {name: selector for name, selector in section.select.items() if element_named(name) != target}
    return replace(section, select=others | {".".join(filter(None, target)): rule.selector})
