import re

from hypothesis import given
from hypothesis import strategies as st

from mappings.letters import runs_of


@given(st.text(st.characters() | st.sampled_from("aя1 _-«’\xa0\ud800")))
def test_runs_are_those_of_the_plain_pattern(text):
    assert runs_of(text) == re.findall(r"[^\W_]+", text)
