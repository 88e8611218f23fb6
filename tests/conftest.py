from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

from tests.support.server import Site

settings.register_profile(
    "seeded", derandomize=True, max_examples=60, deadline=None, database=None,
    suppress_health_check=[HealthCheck.too_slow],
)  # fmt: skip
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, and no proxy stands between it and loopback."""
    monkeypatch.chdir(tmp_path)
    for name in ("http_proxy", "https_proxy", "all_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)


@pytest.fixture
def serve():
    """Starts loopback sites: `site = serve({"/": "<title>Home</title>"})`."""
    with ExitStack() as stack:
        yield lambda pages=None, **options: stack.enter_context(Site(pages or {}, **options))


@pytest.fixture
def store(tmp_path):
    """An empty store where the commands look for one."""
    from pipelines.store.connection import Store

    with Store(tmp_path / "harvest.db", create=True) as opened:
        yield opened
