"""A small authority file of invented bodies, and short ways to use it."""

from mappings.authority.irbis import read_record
from pipelines.catalogue import intake
from pipelines.catalogue.authorities.importing import load
from pipelines.catalogue.settling import settle
from pipelines.store import records
from pipelines.store.authorities import exporting
from tests.support.records import capture

LIBRARY = "Заріченська обласна бібліотека імені О. І. Лугового (Зарічне)"

FILE = """\
#1: 10
#102: UA
#200: 20
#210: ^AЗаріченська обласна бібліотека імені О. І. Лугового^CЗарічне^6Заріч. обл. б-ка^12^90^7ca^8ukr
#410: ^aЗОБ^12^90^J2001
#410: ^AЛугівка^5z0
#510: ^211^AЗаріченська губернська книгозбірня^5a
#710: ^2900^AZarichne Regional Library^8eng
#801: ^AUA^BЗОБ^C20200131^10
#803: ^Iwww.zob.example
#840: Зарічне
#900: ^AБібліотеки
#920: ATHRC
*****
#1: 11
#210: ^AЗаріченська губернська книгозбірня^12^90
#510: ^212^AПовітова читальня^5a
#920: ATHRC
*****
#920: ATHRC
#210: ^AПовітова читальня
#1: 12
#1119: 5c1e
#907: ^cПК^A20190101
#300:  Діяла до 1900 року. \n*****
#1: 20
#210: ^AАкадемія степових наук^BВідділення історії^3Сектор архівів^11
#410: ^RАСН. Відділення історії. Сектор архівів
#803: ^Ihttps://hosting.example/asn/
*****
#1: 30
#210: ^AЗаріченська міська лікарня^N№3
*****
#1: 40
#210: ^A"Книга і степ", наукова конференція^D4^F2011^EЗарічне^91
*****
"""


def irbis(*lines):
    return "".join(f"{line}\n" for line in (*lines, "*****"))


def authority(*lines):
    return read_record(irbis(*lines))


def loaded(store, text=FILE):
    return load(store, text if isinstance(text, bytes) else text.encode(), "names.txt")


def exported(store, name="irbis", encoding="utf-8"):
    return b"".join(exporting.export(store, name, encoding))


def harvested(store, url, *statements, **values):
    """Saves a page as a harvest does, and returns its record's id."""
    saved = intake.save(store, capture(url, *statements, title=f"Сторінка {url}", **values))
    settle(store)
    return saved.id


def headings_in(store, record_id):
    statements = records.by_id(store, record_id).description.statements
    return [found.heading.id for found in statements if found.heading]
