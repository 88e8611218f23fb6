from hypothesis import given
from hypothesis import strategies as st

from pipelines.store.packing import pack, unpack


@given(st.text())
def test_packed_and_plain_text_read_alike(text):
    assert unpack(pack(text)) == unpack(text) == text.encode()
