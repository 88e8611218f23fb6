"""Sites, repositories and background commands for the tests of runs and of the cluster."""

import json
import subprocess
import threading
import time
from collections import Counter
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from harvester.sources import register
from pipelines.store import records
from tests.support.programs import HARVESTER, harvester
from tests.support.server import Reply


def until(condition, seconds=120):
    """Waits for a condition, and returns its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return value


def library(size):
    """A home page and `size` books."""
    books = {
        f"/book/{n}": f'<title>Книга {n}</title><meta name="DC.title" content="Літопис міста, том {n}">'
        f'<meta name="DC.date" content="{1700 + n % 300}"><p>Про том {n}.'
        for n in range(size)
    }
    return {
        "/": "<title>Бібліотека</title>" + "".join(f'<a href="{path}">том</a>' for path in books),
        **books,
    }


def book_requests(site):
    return Counter(path for path in site.paths() if path.startswith("/book/"))


class Gate:
    """Holds up a site's answers, from the `after`th request on, until it is opened."""

    def __init__(self, pages, after=0):
        self._pages = pages
        self._left = after
        self.reached = threading.Event()
        self.opened = threading.Event()
        self.pages = {"*": self._answer}

    def _answer(self, request):
        self._left -= 1
        if self._left < 0:
            self.reached.set()
            self.opened.wait(120)
        page = self._pages.get(urlsplit(request.path).path, Reply("Not found", 404))
        return page(request) if callable(page) else page


def repository(size):
    """An OAI-PMH repository at /oai that gives two records a reply."""

    def record(host, n):
        return (
            f"<record><header><identifier>oai:repo:{n}</identifier><datestamp>2026-01-01</datestamp></header>"
            '<metadata><dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Дисертація {n}</dc:title>'
            f"<dc:identifier>http://{host}/thesis/{n}</dc:identifier></dc></metadata></record>"
        )

    def answer(request):
        query = parse_qs(urlsplit(request.path).query)
        verb, start = query["verb"][0], int(query.get("resumptionToken", ["0"])[0])
        body = "<granularity>YYYY-MM-DD</granularity>"
        if verb == "ListRecords":
            body = "".join(record(request.headers["Host"], n) for n in range(start, min(start + 2, size)))
            body += f"<resumptionToken>{start + 2 if start + 2 < size else ''}</resumptionToken>"
        envelope = (
            '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
            f"<responseDate>2026-02-01T00:00:00Z</responseDate><{verb}>{body}</{verb}></OAI-PMH>"
        )
        return Reply(envelope, content_type="text/xml")

    return {"/oai": answer}


def add(store, name, url, **typed):
    register.add(store, {"name": name, "url": url, "delay": "0", **typed})


def stored(store):
    return sum(records.count_by_status(store).values())


def status():
    return {source["name"]: source for source in json.loads(harvester("status", "--json").out)["sources"]}


class Command(subprocess.Popen):
    """A harvester in the background, killed at the end of its `with` block."""

    def __init__(self, *arguments, program=HARVESTER, **options):
        self._log = Path(f"command-{time.monotonic_ns()}.log").resolve()
        with self._log.open("wb") as log:
            super().__init__([*program, *map(str, arguments)], stdout=log, stderr=log, **options)

    @property
    def said(self):
        return self._log.read_text("utf-8")

    def __exit__(self, *_):
        self.kill()
        self.wait()
        print(self.said)
        assert "Traceback" not in self.said
