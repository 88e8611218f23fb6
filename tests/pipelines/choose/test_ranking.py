import pytest

from mappings.model import Description, Statement
from pipelines.choose import choose, ranking
from pipelines.choose.ranking import rank

TABLE = {
    "doubt_below": 0.7,
    "place": {"dc": 30, "text h1": 20, "other": 10},
    "sign": {"agreement": 10, "shouts": -40},
    "caution": {"asks": 0.5},
}


@pytest.fixture
def ranked(monkeypatch):
    monkeypatch.setattr(ranking, "_points_by_sign", ranking._points_by_sign.__wrapped__)
    monkeypatch.setattr(ranking, "weights", lambda _: TABLE)
    return lambda *found: rank(
        "any", found, lambda one: {"shouts": one.value.isupper(), "asks": "?" in one.value}
    )


def title(value, origin, tag=None):
    return Statement("title", value, origin, tag=tag)


def test_ten_points_double_the_odds_against_rivals_and_a_blank(ranked):
    result = ranked(title("Mills", "text", "h1"), title("Weirs", "dc"))
    assert [(one.value, one.confidence, one.guess) for one in result.winner] == [("Weirs", 0.62, True)]
    assert [(one.value, one.confidence) for one in result.runners_up] == [("Mills", 0.31)]


def test_independent_origins_that_agree_make_one_surer_value(ranked):
    result = ranked(title("mills", "text", "h1"), title("Mills", "dc"))
    assert [(one.origin, one.confidence, one.guess) for one in result.winner] == [("dc", 0.94, False)]
    assert result.runners_up == []


def test_a_caution_lowers_the_confidence_and_not_the_rank(ranked):
    result = ranked(title("Mills?", "dc"), title("Weirs", "html"))
    assert [(one.value, one.confidence, one.guess) for one in result.winner] == [("Mills?", 0.36, True)]


def test_tags_that_one_program_fills_are_one_witness(ranked):
    assert ranked(title("Mills", "json-ld"), title("Mills", "opengraph")).ranked[0].reasons == {}


def test_a_blank_beats_a_value_with_more_against_it_than_for_it(ranked):
    result = ranked(title("MILLS", "dc"), title("WEIRS", "html"))
    assert result.winner == []
    assert [one.value for one in result.runners_up] == ["MILLS"]


@pytest.mark.parametrize(
    ("statements", "more", "review"),
    [
        ([title("Water mills", "dc")], {}, ()),
        ([], {}, ("title",)),
        ([title("Water mills", "link")], {}, ("title",)),
        ([title("Water mills", "dc")], {"review": ("date",)}, ("date",)),
        ([title("Water mills", "dc")], {"warnings": ("format: only its start was read",)}, ("format",)),
    ],
)
def test_review_names_all_that_needs_a_look(statements, more, review):
    page = Description("https://a.example/mills", "", tuple(statements), **more)
    assert choose(page, frozenset()).review == review
