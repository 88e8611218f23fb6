import pytest

from harvester.config.settings import Settings
from harvester.oai import repository as asking
from harvester.oai.harvest import harvest_repository


@pytest.fixture(autouse=True)
def quick_retries(monkeypatch):
    monkeypatch.setattr(asking, "SECONDS_BEFORE_RETRIES", (0, 0))


@pytest.fixture
def harvest(store):
    return lambda site, **options: harvest_repository(
        store, Settings(), site.url("/oai"), **{"delay": 0} | options
    )
