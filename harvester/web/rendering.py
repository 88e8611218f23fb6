"""The Jinja environment of each language."""

import hashlib
import re
from datetime import datetime
from functools import cache, lru_cache, partial
from importlib.resources import files

from babel.dates import format_date
from babel.numbers import format_decimal
from jinja2 import Environment, PackageLoader, StrictUndefined

from harvester.web.downloads import download_choices
from harvester.web.language import LANGUAGES, labels, translations
from harvester.web.messages import translated
from harvester.web.wording import filters_in
from mappings.addresses import is_web_url, site_of
from mappings.vocabulary.text import link_of

_SUBFIELD_CODE = re.compile(r"(\$[a-z0-9])")


@cache
def environment(language: str) -> Environment:
    jinja = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        extensions=["jinja2.ext.i18n"],
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.install_gettext_translations(translations(language), newstyle=True)  # type: ignore[attr-defined]
    jinja.globals.update(
        labels=labels(language),
        languages=LANGUAGES,
        downloads={name: translated(label, language) for name, label in download_choices().items()},
        fingerprint=_fingerprint,
    )
    jinja.filters.update(
        number=lru_cache(typed=True)(partial(format_decimal, locale=language)),
        day=partial(_day, language=language),
        moment=partial(_moment, language=language),
        translated=partial(translated, language=language),
        site=site_of,
        link=link_of,
        subfields=_SUBFIELD_CODE.split,
        **filters_in(language),
    )
    jinja.tests["web_url"] = is_web_url
    return jinja


def _day(moment: datetime, language: str) -> str:
    return format_date(moment.astimezone().date(), "long", locale="en_GB" if language == "en" else language)


def _moment(moment: datetime, language: str) -> str:
    """In the server's time zone, which is the library's."""
    return f"{_day(moment, language)}, {moment.astimezone():%H:%M}"


@cache
def _fingerprint(name: str) -> str:
    """Goes into a static file's address, so that browsers drop their copy after an upgrade."""
    return hashlib.sha256((files(__package__) / "static" / name).read_bytes()).hexdigest()[:8]
