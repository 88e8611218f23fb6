import pytest

from tests.support.pages import ENGLISH, RUSSIAN, UKRAINIAN, URL, describe, metas, page, values


def article(above="", below="", after="", **options):
    return describe(page(body=f"{above}<h1>River charts</h1>{below}{ENGLISH * 2}{after}", **options))


@pytest.mark.parametrize(
    ("byline", "names"),
    [
        ("<p>By Ann Doe and Bob Roe</p>", ["Doe, Ann", "Roe, Bob"]),
        ("<p>Posted on May 2, 2003 by Ann Doe in Maps</p>", ["Doe, Ann"]),
        ('<p class="byline">BY ANN DOE<br>CITY DESK EDITOR</p>', ["Doe, Ann"]),
        ('<div class="postAuthor">Ann Doe, senior librarian</div>', ["Doe, Ann"]),
        ('<a href="/author/ann">Ann Doe</a>, <a href="/author/bob">Bob Roe</a>', ["Doe, Ann", "Roe, Bob"]),
        ("<p><b>By</b><a>Ann Doe</a></p>", ["Doe, Ann"]),
        ("<p>Von Jörg Müller | 2. Mai 2003</p>", ["Müller, Jörg"]),
        ("<p>02.05.2003 · Ann Doe</p>", ["Doe, Ann"]),
        ("<p>Автор: Олена Коваль</p>", ["Коваль, Олена"]),
        ("<p>Автор Олена Коваль</p>", ["Коваль, Олена"]),
        ("<p>Автори: Коваль О. М., Шевчук І. П.</p>", ["Коваль, О. М.", "Шевчук, І. П."]),
        ("<p>Автор: Коваль Олена Миколаївна, завідувачка відділу</p>", ["Коваль, Олена Миколаївна"]),
        ("<p>Автор: Олена Коваль. Опубліковано 2 травня 2003</p>", ["Коваль, Олена"]),
        ("<p>Опубліковано 2 травня 2003 р., автор: Олена Коваль</p>", ["Коваль, Олена"]),
        ("<p>Підготувала Олена Коваль</p>", ["Коваль, Олена"]),
        ("<p>Матеріал підготувала провідний бібліограф Олена Коваль</p>", ["Коваль, Олена"]),
        ("<p><i>О. М. Коваль, І. П. Шевчук</i></p>", ["Коваль, О. М.", "Шевчук, І. П."]),
        ("<p>Текст: Сергей Иванов | Фото: Анна Петрова</p>", ["Иванов, Сергей"]),
        ("<p>Подготовил С. В. Иванов</p>", ["Иванов, С. В."]),
        ("<p>Автор: Відділ краєзнавства</p>", ["Відділ краєзнавства"]),
        ('<aside class="meta"><span class="author">Ann Doe</span></aside>', ["Doe, Ann"]),
        ('<p class="submitted">Додав <b class="username">Олена Коваль</b></p>', ["Коваль, Олена"]),
        (
            '<div class="authorgroup"><div class="author"><h3 class="author"><span>Ann</span> '
            '<span class="surname">Doe</span></h3><div class="affiliation">Steppe University</div></div>'
            '<div class="author"><h3 class="author">Bob Roe</h3></div></div>',
            ["Doe, Ann", "Roe, Bob"],
        ),
        ("<p>Автор: Super User</p>", []),
        ("<p>Автор: Адміністратор</p>", []),
        ('<span class="author">admin</span>', []),
        ("<p>By the river, in spring</p>", []),
        ("<p>Reading Room</p>", []),
        ("<p>Photo by Ann Doe</p>", []),
        ("<p>Фото: Анна Петрова</p>", []),
        ("<p>Автор книги розповідає про мапи</p>", []),
    ],
)
def test_byline_under_the_heading(byline, names):
    assert article(below=byline).creators == names


def test_a_signature_under_the_text_is_a_guess():
    found = article(after="<p align=right>Олена Коваль,<br>завідувачка відділу краєзнавства</p>")
    assert [(one.value, one.guess) for one in found.all("creator")] == [("Коваль, Олена", True)]


def test_a_labelled_byline_is_no_guess():
    assert not article(below="<p>Автор: Олена Коваль</p>").all("creator")[0].guess


@pytest.mark.parametrize("line", ["Укладач: О. М. Коваль", "Уклад. О. М. Коваль", "Составитель О. М. Коваль"])
def test_a_compiler_is_a_contributor(line):
    found = article(below=f"<p>{line}</p>")
    assert found.creators == []
    assert [(one.value, one.role) for one in found.all("contributor")] == [("Коваль, О. М.", "compiler")]


@pytest.mark.parametrize("box", ['div id="comments"', 'div class="related-posts"', "aside", "nav"])
def test_comments_and_side_bars_give_nothing(box):
    inside = '<b class="author">Bob Roe</b><time datetime="2004-01-01">1 January 2004</time>'
    found = article(after=f"<{box}>{inside}</{box.split()[0]}>")
    assert (found.creators, found.date) == ([], None)


def test_a_list_of_people_gives_no_author():
    people = "".join(f"<p>{name} Олена Петрівна</p>" for name in ("Коваль", "Мельник", "Бойко", "Гнатюк") * 3)
    assert describe(page(body=f"<h1>Депутати</h1>{people}")).creators == []


def test_the_contents_of_an_issue_give_no_author():
    entries = "".join(
        f"<h3>Paper</h3><div class=authors>{name}</div><p>1-9</p><p>PDF</p>"
        for name in ("Ann Doe", "Bob Roe", "Eve Poe")
    )
    assert describe(page(body=f"<h1>Vol. 2</h1><h2>Articles</h2>{entries}")).creators == []


def test_a_list_of_works_gives_no_author():
    entries = "".join(f"<p>Книга</p><p>Автор: Олена {name}</p>" for name in ("Коваль", "Мельник", "Бойко"))
    assert article(below=entries).creators == []


@pytest.mark.parametrize(
    ("line", "date"),
    [
        ('<time datetime="2003-05-02T10:00">a while ago</time>', "2003-05-02"),
        ('<time datetime="2003-05-02">05/02/2003</time>', "2003-05-02"),
        ("<p>Friday, May 2nd, 2003</p>", "2003-05-02"),
        ("<p>Updated 9 June 2004 | Published 2 May 2003</p>", "2003-05-02"),
        ('<span class="date">02.05.03</span>', "2003-05-02"),
        ("<p>Опубліковано: П'ятниця, 02 травня 2003, 10:15</p>", "2003-05-02"),
        ("<p>2 мая 2003 г.</p>", "2003-05-02"),
        ("<p>Травень 2, 2003</p>", "2003-05-02"),
        ("<p>Рік видання: 1931</p>", "1931"),
        ("<dl><dt>Дата публикации:</dt><dd>1931</dd></dl>", "1931"),
        ("<p>22 червня 1941 року</p>", None),
        ("<p>Народився 9 березня 2001 року</p>", None),
        ("<p>Сьогодні 02.05.2003</p>", None),
        ("<p>20 грудня 2026</p>", None),
        ('<p class="date">15 січня 2027</p>', None),
        ("<p>Опубліковано 20 грудня 2026</p>", "2026-12-20"),
    ],
)
def test_date_under_the_heading(line, date):
    assert article(below=line).date == date


def test_a_date_of_revision_stands_in_as_a_guess():
    found = article(after="<footer>Останнє оновлення: 02.05.2003</footer>")
    assert (found.date, found.publication_date.guess) == ("2003-05-02", True)


@pytest.mark.parametrize(
    ("path", "date"),
    [
        ("2003/05/02/maps/", "2003-05-02"),
        ("news/2003-05-02-maps.html", "2003-05-02"),
        ("2003/05/river-charts.html", "2003-05"),
        ("handle/2003/05", None),
        ("item/20031502", None),
    ],
)
def test_date_in_the_address(path, date):
    assert describe(page(), f"https://lib.example/{path}").date == date


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("УДК 025.32:004.738.5", [("025.32:004.738.5", "UDC")]),
        ("<b>УДК:</b> 94(477)«1917/1921»", [("94(477)«1917/1921»", "UDC")]),
        ("УДК [027.7:378] (477.54).", [("[027.7:378] (477.54)", "UDC")]),
        ("UDC 821.161.2-1.09 Ann Doe", [("821.161.2-1.09", "UDC")]),
        ("УДК 908(477) ББК 26.89(4Укр)", [("908(477)", "UDC"), ("26.89(4Укр)", "BBK")]),
        ("Таблиці УДК 2018 року вже у продажу", []),
        ("УДК 025</p><p>УДК 026</p><p>УДК 027", []),
    ],
)
def test_printed_class_numbers(line, numbers):
    assert [(one.value, one.scheme) for one in article(above=f"<p>{line}</p>").all("subject")] == numbers


def test_a_class_number_is_found_however_much_the_tags_say():
    tags = metas(("citation_author", "Doe, Ann"), ("citation_date", "2003"))
    assert values(article(after=f"{ENGLISH * 40}<p>УДК 025.32</p>", head=tags), "subject") == ["025.32"]


def test_a_licence_link():
    found = article(after='<a rel="license" href="https://licence.example/by">CC BY</a>')
    assert values(found, "rights.license") == ["https://licence.example/by"]


@pytest.mark.parametrize(
    ("lang", "text", "code"),
    [("en", UKRAINIAN, "ukr"), ("uk", RUSSIAN, "rus"), (None, ENGLISH, "eng"), ("de", "<p>Home</p>", "ger")],
)
def test_language_of_the_text(lang, text, code):
    assert describe(page(body=text, lang=lang), URL).languages == [code]


def test_the_start_of_the_main_text_is_kept_without_menus():
    found = article(above="<p>Opening hours</p>", below="<nav>Next</nav>", after=ENGLISH * 40)
    assert found.text.startswith("The local studies room")
    assert 1900 < len(found.text) <= 2000
