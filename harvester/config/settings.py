"""Reads the settings file, and says plainly what is wrong with a broken one."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from harvester.config.crawl import CrawlSettings
from harvester.config.sources import SourceSettings
from harvester.config.subjects import SubjectSettings
from harvester.config.web import WebSettings
from mappings.addresses import is_web_url, site_of
from mappings.cataloguing import Agency, Cataloguing, Rules
from mappings.errors import HarvesterError
from mappings.textfiles import read_toml

DEFAULT_PATH = Path("harvester.toml")


@dataclass(frozen=True)
class Settings:
    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012

    agency: Agency = field(default_factory=Agency)
    records: Rules = field(default_factory=Rules)
    crawl: CrawlSettings = field(default_factory=CrawlSettings)
    web: WebSettings = field(default_factory=WebSettings)
    subjects: SubjectSettings = field(default_factory=SubjectSettings)
    source: dict[str, SourceSettings] = field(default_factory=dict)

    @property
    def cataloguing(self) -> Cataloguing | None:
        """None when the settings are silent on it, so that a store keeps the agency it was written for."""
        cataloguing = Cataloguing(self.agency, self.records)
        return None if cataloguing == Cataloguing() else cataloguing

    def for_source(self, url: str, name: str | None = None) -> SourceSettings:
        """The section named after the source, else the one named after the URL's host."""
        if name in self.source:
            return self.source[name]
        site = site_of(url)
        for key, section in self.source.items():
            named = site_of(key if is_web_url(key) else f"https://{key}")
            if site and named in (site, site.rpartition(":")[0] or site):
                return section
        return SourceSettings()


def load_settings(path: Path | None = None) -> Settings:
    """The settings of the given file; with none given, those of `harvester.toml` if there is one."""
    if path is None and not DEFAULT_PATH.exists():
        return Settings()
    path = path or DEFAULT_PATH
    settings = settings_from_json(read_toml(path), str(path))
    rules = replace(
        settings.records,
        profile=_beside(path, settings.records.profile),
        marc21_profile=_beside(path, settings.records.marc21_profile),
        irbis_profile=_beside(path, settings.records.irbis_profile),
    )
    folder = path.parent / Path(settings.subjects.model).expanduser()
    is_folder = bool(settings.subjects.model) and folder.is_dir()
    subjects = replace(settings.subjects, model=str(folder.resolve())) if is_folder else settings.subjects
    return replace(settings, records=rules, subjects=subjects)


def settings_from_json(data: Mapping[str, Any], origin: str = "settings") -> Settings:
    """The inverse of `dataclasses.asdict`, with every value checked."""
    from pydantic import TypeAdapter, ValidationError

    try:
        return TypeAdapter(Settings).validate_python(data)
    except ValidationError as error:
        fault = error.errors()[0]
        where = [str(part) for part in fault["loc"]]
        if fault["type"] == "unexpected_keyword_argument":
            cause = f"no such setting; {_advice(where)}"
        elif fault["type"] == "value_error":
            cause = fault["msg"].removeprefix("Value error, ")
        elif where[0] == "source" and len(where) > 3 and isinstance(fault["input"], dict):
            where, qualifier = where[:4], next(iter(fault["input"]), "")
            cause = f'a name with a dot goes in quotes; write "{where[-1]}.{qualifier}"'
        elif fault["type"] == "dataclass_type":
            cause = f"this is a section; write [{'.'.join(where)}] with its keys below"
        else:
            cause = f"{fault['input']!r} does not fit; {fault['msg'].replace('Input', 'it')}"
        raise HarvesterError(f"{origin}, {'.'.join(where)}: {cause}") from None


def _advice(where: list[str]) -> str:
    section: object = Settings()
    if len(where) > 1:
        section = SourceSettings() if where[0] == "source" else getattr(section, where[0])
    known = [key.name for key in fields(section)] if is_dataclass(section) else []
    near = difflib.get_close_matches(where[-1].lower(), known, n=1)
    return f"did you mean {near[0]}?" if near else f"try {', '.join(known)}"


def _beside(settings_path: Path, profile: str) -> str:
    """A profile's path counts from the settings file, since cron starts in another folder."""
    return str((settings_path.parent / profile).resolve()) if profile.lower().endswith(".toml") else profile
