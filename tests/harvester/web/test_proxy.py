"""The nginx block of docs/reverse-proxy.md, in real nginx."""

import re
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import pytest

from pipelines.store import users
from tests.support.programs import require
from tests.support.web import PASSWORD, Visitor, add, page_with

MANUAL = Path(__file__).parents[3] / "docs" / "reverse-proxy.md"
CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; events {}
http {
    access_log off; client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    server { listen unix:%s; %s }
}
"""


@pytest.fixture
def proxied(start):
    """A visitor who reaches nginx through a socket file, whose path must be short."""
    nginx = require("nginx", "nginx-light")
    origin = start("http://localhost/catalogue").app.origin
    block = re.search(r"```nginx\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    with TemporaryDirectory() as folder:
        door, file = Path(folder, "door"), Path(folder, "nginx.conf")
        file.write_text(CONFIGURATION % (door, block.replace("http://127.0.0.1:8000", origin)), "utf-8")
        with subprocess.Popen([nginx, "-p", folder, "-c", file, "-e", "stderr"]) as process:
            try:
                while not Path(folder, "nginx.pid").exists():
                    assert process.poll() is None
                    time.sleep(0.02)
                with Visitor(
                    "http://localhost/catalogue/", transport=httpx.HTTPTransport(uds=str(door))
                ) as visitor:
                    yield visitor
            finally:
                process.terminate()


def test_readers_portals_and_cataloguers_work_under_a_prefix(proxied, store):
    record_id = add(store, "http://lib.example/a", title="Мапи Поділля")
    users.set_user(store, "olena", PASSWORD)
    record = proxied.open("").press("Search", {"q": "мапа"}).follow("Мапи Поділля")
    assert record.url == f"http://localhost/catalogue/records/{record_id}"
    assert record.url in proxied.get("new.atom").text
    assert "<baseURL>http://localhost/catalogue/oai</baseURL>" in proxied.get("oai?verb=Identify").text
    back = record.follow("Sign in").press("Sign in", {"name": "olena", "password": PASSWORD})
    upload = {"file": ("a.html", page_with(Title="Плани").encode().ljust(3 * 2**20))}
    assert back.url == record.url
    assert back.follow("New record").press("Fill the form", files=upload).values("title") == ["Плани"]
