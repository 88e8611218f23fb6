import signal
import socket
import sys
import time
from pathlib import Path

import pytest

from pipelines.store import records, sources, users
from tests.support.programs import harvester
from tests.support.web import PASSWORD, Visitor, page_with, served


def add_user(name, typed, status=0):
    return harvester("user", "add", name, input=typed, status=status)


def test_users_are_added_given_new_passwords_listed_and_removed(store):
    add_user("Олена", b"first password\n")
    session = users.open_session(store, "Олена")
    assert "new password" in add_user("олена", f"\ufeff{PASSWORD}\r\n".encode()).err
    assert users.is_password(store, "Олена", PASSWORD)
    assert not users.is_password(store, "Олена", "first password")
    assert not users.is_password(store, "nobody", "")
    assert users.session_user(store, session) is None
    assert store.value("SELECT password FROM users").startswith("scrypt$32768$8$3$")
    assert harvester("user", "list").out.split()[0] == "Олена"
    session = users.open_session(store, "Олена")
    harvester("user", "remove", "Олена")
    assert users.session_user(store, session) is None
    assert 'no user "Олена"' in harvester("user", "remove", "Олена", status=1).err


@pytest.mark.parametrize(
    ("typed", "cause"), [(b"short\n", "too short"), (PASSWORD.encode("cp1251"), "not UTF-8")]
)
def test_a_bad_password_is_refused(store, typed, cause):
    assert cause in add_user("olena", typed, status=1).err
    assert users.all_users(store) == []


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_serve_starts_an_empty_catalogue_on_loopback_and_stops_cleanly():
    with served() as server, Visitor(server.origin) as visitor:
        assert server.origin.startswith("http://127.0.0.1:")
        assert visitor.open(server.link).text("h1") == "Set up the catalogue"
        assert "no records here yet" in visitor.open("/").text()
        server.send_signal(signal.SIGINT)
        assert (server.wait(60), server.stderr.read()) == (0, "")


def test_a_port_in_use_gets_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = harvester("serve", "--port", taken.getsockname()[1], status=1)
    assert (len(done.err.splitlines()), "try another --port" in done.err) == (1, True)
    assert not Path("harvest.db").exists()


def test_with_schedule_what_is_due_is_harvested(store, serve):
    site = serve({"/": page_with(Title="Мапи")})
    sources.put(store, sources.Source("мапи", site.url(), scope=sources.Scope(delay=0)))
    users.set_user(store, "olena", PASSWORD)
    with served("--schedule") as server:
        assert server.link is None
        deadline = time.monotonic() + 120
        while not records.by_url(store, site.url()) and time.monotonic() < deadline:
            time.sleep(0.1)
    assert records.by_url(store, site.url()).description.title == "Мапи"
