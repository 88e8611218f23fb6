from hypothesis import given
from hypothesis import strategies as st

from pipelines.choose import choose
from pipelines.choose.template import marks_of, template_of
from pipelines.normalise import normalise
from tests.support.pages import describe_site, metas, page, read, values

NAMES = {"Мапи": "Олена Коваль", "Плани": "Ігор Шевчук", "Описи": "Ірина Мельник", "Листи": ""}
TEMPLATE = metas(
    ("DC.Title", "Скарбниця"), ("DC.Creator", "Петренко, Іван"), ("DC.Date", "2001-01-15"),
    ("description", "Найкращий сайт міста"), ("keywords", "книги, читання"),
)  # fmt: skip


def site(make):
    return {f"/{number}": make(title, author) for number, (title, author) in enumerate(NAMES.items())}


def templated(title, author):
    byline = f"<p>Автор: {author}</p><p>Опубліковано {len(author)}.05.2003</p>" if author else ""
    return page(TEMPLATE, f"<h1>Скарбниця</h1><h2>{title}</h2>{byline}", "Скарбниця")


def test_what_every_page_has_gives_way_to_the_pages_own():
    found = describe_site(site(templated))
    assert [(one.title, one.creators, one.date) for one in found] == [
        ("Мапи", ["Коваль, Олена"], "2003-05-12"),
        ("Плани", ["Шевчук, Ігор"], "2003-05-11"),
        ("Описи", ["Мельник, Ірина"], "2003-05-13"),
        ("Листи", [], None),
    ]
    assert [values(one, "subject") + values(one, "description") for one in found] == [[]] * 4


def test_the_template_describes_the_home_page():
    home = describe_site({"/": page(TEMPLATE, title="Скарбниця"), **site(templated)})[0]
    assert (home.title, home.creators, values(home, "subject")) == (
        "Скарбниця",
        ["Петренко, Іван"],
        ["книги", "читання"],
    )


def test_a_long_name_before_every_title_is_cut():
    found = describe_site(site(lambda title, _: page(title=f"Усе про наше місто і його людей: {title}")))
    assert [one.title for one in found] == list(NAMES)


def test_one_author_and_year_of_pages_described_one_by_one_are_guesses():
    def chapter(title, _):
        return page(metas(("DC.Title", title), ("DC.Creator", "Коваль, Олена"), ("DC.Date", "1931")))

    for found in describe_site(site(chapter)):
        chosen = (*found.all("creator"), found.publication_date)
        assert [(one.value, one.guess) for one in chosen] == [("Коваль, Олена", True), ("1931", True)]


def test_an_issues_articles_keep_their_common_date_author_and_keywords():
    def article(title, _):
        same = [
            ("creator", "author", "Коваль, Олена"),
            ("date", "date", "2021"),
            ("subject", "keywords", "мапи"),
        ]
        tags = [
            tag for dc, cited, value in same for tag in ((f"DC.{dc}", value), (f"citation_{cited}", value))
        ]
        return page(metas(("citation_title", title), *tags))

    for found in describe_site(site(article)):
        assert (found.creators, found.date, values(found, "subject")) == (["Коваль, Олена"], "2021", ["мапи"])
        assert not any(one.guess for one in found.statements)


def test_posts_of_one_day_keep_their_date():
    def post(title, _):
        return page(metas(("article:published_time", "2003-05-02")), f"<h1>{title}</h1>", title)

    assert {one.date for one in describe_site(site(post))} == {"2003-05-02"}


def test_two_pages_make_no_template():
    assert [one.creators for one in describe_site({"/a": page(TEMPLATE), "/b": page(TEMPLATE)})] == [
        ["Петренко, Іван"]
    ] * 2


CANDIDATES = [normalise(read(html).found) for html in site(templated).values()]
MARKS = sorted(frozenset().union(*map(marks_of, CANDIDATES)))


@given(st.permutations(CANDIDATES))
def test_the_order_of_crawling_does_not_count(shuffled):
    assert template_of(map(marks_of, shuffled)) == template_of(map(marks_of, CANDIDATES))


@given(st.sampled_from(CANDIDATES), st.frozensets(st.sampled_from(MARKS)))
def test_only_a_pages_own_marks_count(candidates, template):
    assert choose(candidates, template) == choose(candidates, template & marks_of(candidates))
