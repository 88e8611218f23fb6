"""Short ways to make descriptions and stored records."""

from datetime import UTC, datetime

from mappings.model import Description, Record, Statement
from pipelines.capture import Capture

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
