import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.extractors.markup import parse
from harvester.extractors.visible.layout import MAX_LINES, layout_of
from harvester.extractors.visible.roles import roles_of
from tests.support.pages import URL


def laid_out(body, reach=MAX_LINES):
    markup = parse(f"<body>{body}".encode(), URL)
    return layout_of(markup, next(iter(markup.elements["h1"]), None), reach)


def wrapped(parts):
    """Each part is its markup and its text as a reader sees it, with a bar at the edges of a block."""
    inside = st.lists(parts, max_size=4).map(lambda some: ["".join(one[at] for one in some) for at in (0, 1)])
    return st.one_of(
        inside.map(lambda one: (f"<div>{one[0]}</div>", f"|{one[1]}|")),
        inside.map(lambda one: (f"<span>{one[0]}</span>", one[1])),
        inside.map(lambda one: (f"<nav>{one[0]}</nav>", "|")),
    )


@given(
    st.recursive(st.sampled_from([("мапа ", "мапа "), ("\n", " "), ("<br>", "|"), ("<img>", "")]), wrapped)
)
def test_the_lines_are_the_text_between_blocks_and_outside_menus(part):
    html, seen = part
    assert laid_out(html).lines == [" ".join(line.split()) for line in seen.split("|") if line.strip()]


def test_a_spot_runs_over_lines_and_comes_after_those_within_it():
    spots = laid_out('<p>Above</p>By <span class="author">Ann <br>Doe, <time>today</time></span> below').spots
    assert [(set(spot.roles), spot.line, spot.text) for spot in spots] == [
        ({"date"}, 2, "today"),
        ({"author"}, 1, "Ann Doe, today"),
    ]


def test_reading_stops_within_reach_of_the_heading():
    layout = laid_out("<p>a</p><h1>b</h1><div>c<p>d</p>e</div><p>f</p>", reach=2)
    assert (layout.lines, layout.top) == (["a", "b", "c", "d"], 1)


def test_unclosed_tags_past_the_depth_of_recursion_are_read():
    assert laid_out("<font>x " * 1500 + "<p>end").lines[-1] == "end"


@pytest.mark.parametrize("names", ["post-author", "postAuthor", "POST_AUTHOR", "я author2", "x1 author"])
def test_a_role_is_told_however_its_word_is_set_off(names):
    [paragraph] = parse(f'<p class="{names}">'.encode(), URL).elements["p"]
    assert roles_of(paragraph) == {"author"}
