from datetime import date

import pytest

from mappings.cataloguing import Cataloguing
from mappings.exports.citations import apa, dstu
from mappings.exports.reference import reference_of
from tests.support.records import record, statement

URL = "http://lib.example/a"
ACCESS = f"URL: {URL} (дата звернення: 05.01.2027)."
UKRAINIAN, ENGLISH = (statement("language", code, scheme="ISO639-2") for code in ("ukr", "eng"))
OLENA = statement("creator", "Гнатюк, Олена Петрівна", kind="person")
PRESS = statement("publisher", "Світанок", place="Вінниця")
EDITOR = statement("contributor", "Бойко, Тарас", kind="person", role="editor")


def people(*names):
    return [statement("creator", name, kind="person") for name in names]


def marked(runs):
    return "".join(f"*{run.text}*" if run.is_italic else run.text for run in runs)


CASES = {
    "book": (
        record(
            OLENA,
            PRESS,
            UKRAINIAN,
            title="Млини: нарис",
            date="2004",
            type="Text.Monograph",
            description_edition="2-ге вид.",
        ),
        f"Гнатюк О. П. Млини : нарис. 2-ге вид. Вінниця : Світанок, 2004. {ACCESS}",
        f"Гнатюк, О. П. (2004). *Млини: нарис* (2-ге вид.). Світанок. {URL}",
    ),
    "article": (
        record(
            *people("Moss, Jean-Paul", "Reed, A. B."),
            ENGLISH,
            statement("identifier", "10.1000/7", scheme="DOI"),
            title="Why salt?",
            date="2004-05-06",
            relation_isPartOf="Steppe Studies",
            relation_volume="5",
            relation_issue="2",
            relation_pages="11-19",
        ),
        "Moss J.-P., Reed A. B. Why salt? *Steppe Studies*. 2004. Vol. 5, No. 2. P. 11–19. "
        "DOI: https://doi.org/10.1000/7.",
        "Moss, J.-P., & Reed, A. B. (2004). Why salt? *Steppe Studies, 5*(2), 11–19. https://doi.org/10.1000/7",
    ),
    "chapter": (
        record(
            OLENA,
            EDITOR,
            PRESS,
            UKRAINIAN,
            title="Млини",
            date="2004",
            type="Text.Article.Chapter",
            relation_isPartOf="Ремесла",
            relation_pages="7-9",
        ),
        f"Гнатюк О. П. Млини. *Ремесла* / за ред. Т. Бойко. Вінниця : Світанок, 2004. С. 7–9. {ACCESS}",
        f"Гнатюк, О. П. (2004). Млини. In Т. Бойко (Ed.), *Ремесла* (pp. 7–9). Світанок. {URL}",
    ),
    "thesis": (
        record(
            OLENA,
            UKRAINIAN,
            title="Млини",
            date="2004",
            type="Text.Thesis",
            description_degree="канд. іст. наук",
            description_institution="Подільський університет",
        ),
        f"Гнатюк О. П. Млини : дис. … канд. іст. наук / Подільський університет. 2004. {ACCESS}",
        f"Гнатюк, О. П. (2004). *Млини* [Канд. іст. наук thesis, Подільський університет]. {URL}",
    ),
    "four authors": (
        record(
            *people("Ash, A.", "Birch, B.", "Cole, C.", "Dale, D."), ENGLISH, title="Roads", date="2004-05-06"
        ),
        f"Roads / A. Ash et al. 2004. {ACCESS}",
        f"Ash, A., Birch, B., Cole, C., & Dale, D. (2004, May 6). *Roads*. {URL}",
    ),
    "body": (
        record(
            statement("creator", "Музей книги", kind="body"), UKRAINIAN, title="Звіт", publisher="Музей книги"
        ),
        f"Звіт / Музей книги. Музей книги. {ACCESS}",
        f"Музей книги. (n.d.). *Звіт*. {URL}",
    ),
    "bare": (record(title="Мапи"), f"Мапи. {ACCESS}", f"*Мапи*. (n.d.). {URL}"),
}


@pytest.mark.parametrize("case", CASES)
def test_each_kind_is_cited_in_both_styles(case):
    given, *expected = CASES[case]
    reference = reference_of(given, Cataloguing())
    assert [marked(dstu(reference, date(2027, 1, 5))), marked(apa(reference))] == expected


def test_apa_gives_nineteen_authors_and_the_last_of_more_than_twenty():
    names = people(*(f"{letter}sh, A." for letter in "ABCDEFGHIJKLMNOPQRSTU"))
    assert "Ssh, A., . . . Ush, A. (n.d.)" in marked(apa(reference_of(record(*names), Cataloguing())))
