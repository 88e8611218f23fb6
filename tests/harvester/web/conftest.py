from contextlib import ExitStack

import pytest

from harvester.config.crawl import CrawlSettings
from harvester.config.settings import Settings
from harvester.config.web import WebSettings
from mappings.cataloguing import Rules
from pipelines.store import users
from tests.support.web import PASSWORD, Visitor, running


class Web:
    def __init__(self, stack, store, app):
        self.stack, self.store, self.app = stack, store, app

    def reader(self, **options):
        return self.stack.enter_context(Visitor(self.app.origin, **options))

    def cataloguer(self, name="olena"):
        users.set_user(self.store, name, PASSWORD)
        visitor = self.reader()
        visitor.sign_in(name)
        return visitor


@pytest.fixture
def start(store, monkeypatch):
    """Serves the test's store with the given [web] settings. Passwords are hashed at a small cost."""
    monkeypatch.setattr(users, "_COST", (16, 8, 1))
    with ExitStack() as stack:

        def start(base_url="", **web):
            settings = Settings(
                records=Rules(base_url=base_url), crawl=CrawlSettings(delay=0), web=WebSettings(**web)
            )
            return Web(stack, store, stack.enter_context(running(store.path, settings)))

        yield start


@pytest.fixture(scope="module")
def chromium():
    from tests.support.browser import launched

    with launched() as browser:
        yield browser


@pytest.fixture
def reader(start):
    return start().reader()


@pytest.fixture
def web(start):
    """A catalogue that may fetch from the tests' loopback sites."""
    return start(allow_private_addresses=True)


@pytest.fixture
def olena(web):
    return web.cataloguer()
