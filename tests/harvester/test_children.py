import os
from concurrent.futures import ProcessPoolExecutor

import pytest

from harvester.children import child_context


@pytest.mark.parametrize("own", [None, "glibc.malloc.arena_max=2"])
def test_children_get_the_allocator_settings_unless_the_operator_has_their_own(own, monkeypatch):
    monkeypatch.setenv("GLIBC_TUNABLES", own or "")
    if own is None:
        monkeypatch.delenv("GLIBC_TUNABLES")
    with ProcessPoolExecutor(1, child_context()) as pool:
        inherited = pool.submit(os.getenv, "GLIBC_TUNABLES").result()
    assert (own or "glibc.malloc.mxfast=0") in inherited.split(":")
    assert ("mxfast" in inherited) == (own is None)
