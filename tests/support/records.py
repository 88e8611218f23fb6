"""Short ways to make descriptions and stored records."""

from datetime import UTC, datetime, timedelta

from mappings.model import Description, Record, Statement
from pipelines.capture import Capture
from pipelines.catalogue import revisions

MOMENT = datetime(2026, 12, 20, 10, 30, tzinfo=UTC)


def statement(name, value, origin="dc", **more):
    """`statement("date.issued", "2003")`"""
    element, _, qualifier = name.partition(".")
    return Statement(element, value, origin, qualifier or None, **more)


def description(*statements, url="http://lib.example/a", **values):
    """`description(title="Мапи", subject=["a", "b"], date_issued="2003")`"""
    named = [
        statement(name.replace("_", "."), one)
        for name, value in values.items()
        for one in ([value] if isinstance(value, str) else value)
    ]
    return Description(url, url, (*named, *statements))


def record(*statements, url="http://lib.example/a", **values):
    return Record("0123456789abcdef", description(*statements, url=url, **values), MOMENT, MOMENT, MOMENT)


def capture(url, *statements, **values):
    """A normalised capture, ready for `intake.save`."""
    from pipelines.normalise import normalise

    return Capture(url, normalise(description(*statements, url=url, **values)))


def harvest(store, *captures):
    """Saves and settles, a day after the harvest before. Returns the outcomes."""
    from pipelines.catalogue import intake, settling

    next_day(store)
    outcomes = [intake.save(store, one).outcome for one in captures]
    settling.settle(store)
    return outcomes


def next_day(store):
    latest = store.value("SELECT max(touched) FROM records")
    moment = datetime.fromisoformat(latest) + timedelta(days=1) if latest else MOMENT
    store.clock = lambda: moment


def stored(store, with_deleted=False):
    from pipelines.store import records

    return list(records.select(store, records.Selection(with_deleted=with_deleted)))


def break_deriving(monkeypatch, title):
    """Makes the last stage raise for the record of this title, when its rows are already half written."""
    real = revisions.derive

    def fragile(record, cataloguing):
        if record.description.title == title:
            raise ZeroDivisionError("oops")
        return real(record, cataloguing)

    monkeypatch.setattr(revisions, "derive", fragile)
