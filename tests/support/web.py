"""The web catalogue on a real loopback port, and a visitor who fills in its forms without JavaScript."""

import re
import signal
import subprocess
import threading
from contextlib import contextmanager
from dataclasses import replace
from urllib.parse import urlencode, urljoin

import httpx
import lxml.html

from harvester.server.app import create_app
from harvester.server.running import listen, open_catalogue, web_server
from pipelines.catalogue import intake
from pipelines.catalogue.settling import settle
from tests.support.programs import HARVESTER
from tests.support.records import capture

PASSWORD = "три слова разом"


def add(store, url, *statements, **values):
    """Harvests one description, and returns its record's id."""
    saved = intake.save(store, capture(url, *statements, **values))
    settle(store)
    return saved.id


def page_with(body="Текст сторінки.", **tags):
    """`page_with(Title="Мапи", Date_issued="2003")` has these Dublin Core tags."""
    head = "".join(
        f'<meta name="DC.{name.replace("_", ".")}" content="{text}">' for name, text in tags.items()
    )
    return f'<!doctype html><html><head><meta charset="utf-8">{head}</head><body><p>{body}</p></body></html>'


@contextmanager
def running(store_path, settings):
    """The application in a thread, with no scheduler. Gives the application, with its `origin`."""
    catalogue = open_catalogue(store_path, settings)
    app = create_app(replace(catalogue, settings_path=store_path.with_name("harvester.toml")))
    server = web_server(app, catalogue.settings)
    with listen("127.0.0.1", 0) as listener:
        app.origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield app
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def served(*arguments):
    """`harvester serve` as a process. Gives it, with its `origin` and, if it printed one, its `link`."""
    command = [*HARVESTER, "serve", "--port", "0", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        try:
            said = ""
            while "Ctrl-C" not in said:
                line = process.stderr.readline()
                assert line, said
                said += line
            process.origin = re.search(r"is at (http://[\d.:]+)", said)[1]
            process.link = found[0] if (found := re.search(r"http\S+token=\S+", said)) else None
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            process.communicate(timeout=60)


class Page:
    def __init__(self, visitor, response):
        self.visitor, self.response = visitor, response
        self.status, self.url = response.status_code, str(response.url)
        self.tree = lxml.html.fromstring(response.text)
        for template in self.tree.findall(".//template"):
            template.drop_tree()

    def all(self, selector):
        return self.tree.cssselect(selector)

    def texts(self, selector):
        return [" ".join(found.text_content().split()) for found in self.all(selector)]

    def text(self, selector="main"):
        return " ".join(self.texts(selector))

    def values(self, element):
        """What the editor's rows of one element hold."""
        return [field.value for field in self.all(f"#{element} .value")]

    def field(self, element, part="value", row=0):
        """The name of an input in the editor."""
        return self.all(f"#{element} .row")[row].cssselect(f'[name$=".{part}"]')[0].name

    def follow(self, text):
        link = next(found for found in self.all("a") if text in " ".join(found.text_content().split()))
        return self.visitor.open(urljoin(self.url, link.get("href")))

    def press(self, label, values=None, **options):
        return Page(self.visitor, self.send(label, values, **options))

    def send(self, label, values=None, files=None):
        """Submits, as a browser does, the form of the first button with this text or value."""
        button = next(b for b in self.all("button") if label in (b.text_content().strip(), b.get("value")))
        form = next(button.iterancestors("form"))
        fields = [(name, text) for name, text in form.form_values() if name not in (values or {})]
        for name, given in (values or {}).items():
            fields += [(name, one) for one in ([given] if isinstance(given, str) else given)]
        fields += [(button.get("name"), button.get("value"))] if button.get("name") else []
        fields = [(name, re.sub(r"\r?\n", "\r\n", text or "")) for name, text in fields]
        address, client = urljoin(self.url, button.get("formaction") or form.get("action")), self.visitor
        if form.method == "GET":
            return client.get(address, params=fields)
        if files:
            return client.post(address, data=dict(fields), files=files)
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        return client.post(address, content=urlencode(fields), headers=headers)


class Visitor(httpx.Client):
    def __init__(self, origin, **options):
        super().__init__(base_url=origin, follow_redirects=True, timeout=120, **{"verify": False, **options})

    def open(self, path, **query):
        return Page(self, self.get(path, params=query or None))

    def sign_in(self, name="olena", password=PASSWORD, **query):
        return self.open("sign-in", **query).press("Sign in", {"name": name, "password": password})

    def token(self):
        return self.open("").all("[name=csrf]")[0].value
