"""Authority records and fields as a cataloguer makes them."""

from collections.abc import Iterable

from mappings.authority.fields import Field
from mappings.authority.keys import name_key, site_key
from mappings.authority.record import COUNTRY, ESTABLISHED, HEADING, ID, RECORD_KIND, SITE, VARIANT, Authority
from mappings.errors import HarvesterError

_DIRECT_ORDER = "2"


def draft(
    name: str,
    *,
    authority_id: str = "",
    subdivisions: Iterable[str] = (),
    location: str = "",
    meeting: bool = False,
    number: str = "",
    date: str = "",
    country: str = "",
    variants: Iterable[str] = (),
    sites: Iterable[str] = (),
) -> Authority:
    """A new record. A number or a date makes it a meeting's."""
    meeting = meeting or bool(number or date)
    if country and not (len(country) == 2 and country.isascii() and country.isalpha()):
        raise HarvesterError(f'"{country}" is no country code; try two letters, such as UA')
    parts = [
        ("A", _checked_name(name)),
        *(("3" if depth else "B", part) for depth, part in enumerate(subdivisions)),
        *([("D", number), ("F", date), ("E", location)] if meeting else [("C", location)]),
    ]
    return Authority(
        (
            *([Field(ID, authority_id)] if authority_id else []),
            *([Field(COUNTRY, country.upper())] if country else []),
            _name_field(HEADING, parts, meeting),
            *(variant_field(variant, meeting) for variant in variants),
            *map(_site_field, sites),
            Field(RECORD_KIND, ESTABLISHED),
        )
    )


def variant_field(name: str, meeting: bool) -> Field:
    return _name_field(VARIANT, [("A", _checked_name(name))], meeting)


def _name_field(tag: int, parts: list[tuple[str, str]], meeting: bool) -> Field:
    return Field.of(tag, [*parts, ("1", _DIRECT_ORDER), ("9", "1" if meeting else "0")])


def _checked_name(name: str) -> str:
    if not name_key(name):
        raise HarvesterError(f'"{name}" is no name; it needs a letter or a digit')
    return name


def _site_field(site: str) -> Field:
    if not site_key(site.strip()):
        raise HarvesterError(f'"{site}" is no web address; try https://library.example/')
    return Field.of(SITE, [("I", site)])
