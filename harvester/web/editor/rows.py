"""The rows of the form, and what they change in the draft."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, cast, get_args

from harvester.web.editor.draft import Draft
from harvester.web.visit import number_in
from mappings.model import ELEMENTS, NAME_ELEMENTS, Description, Kind, Statement
from mappings.normal.classes import labelled_class
from mappings.vocabulary.text import one_line
from pipelines.edits import EDIT, TOPIC
from pipelines.normalise import normalise
from pipelines.runners_up import confirmed, displaced

_LONGEST_TOPIC = 200
_LINE_END = re.compile(r"\r\n?")
_FIELD_NAME = re.compile(r"(\w+)\.([0-9]{1,9})\.(\w+)")


class Typed(NamedTuple):
    """What a user can change in a statement, as the form's fields hold it."""

    value: str = ""
    qualifier: str = ""
    scheme: str = ""
    lang: str = ""
    kind: str = ""
    role: str = ""
    contact: str = ""
    uri: str = ""
    place: str = ""
    dates: str = ""

    @classmethod
    def of(cls, statement: Statement) -> "Typed":
        texts = {name: _tidy(getattr(statement, name) or "") for name in cls._fields}
        return cls(**texts)._replace(kind="" if statement.kind == "unknown" else texts["kind"])


class Row(NamedTuple):
    element: str
    number: int
    """Tells the rows of one element apart, in the names of their fields."""
    typed: Typed = Typed()
    base: int | None = None
    """The place, among the draft's statements, of the one that the row was filled from."""

    @property
    def name(self) -> str:
        return f"{self.element}.{self.number}"

    def filled_from(self, draft: Draft) -> Statement | None:
        if self.base is None or self.base >= len(draft.statements):
            return None
        found = draft.statements[self.base]
        return found if found.element == self.element else None

    def untouched(self, draft: Draft) -> Statement | None:
        """The statement that the row was filled from, if the row still says the same."""
        found = self.filled_from(draft)
        return found if found and Typed.of(found) == self.typed else None


class Changes(NamedTuple):
    elements: dict[str, list[Statement] | None]
    """Only those that the user changed. None gives an element back to the harvest."""
    warnings: list[str]
    """About the typed values."""


def rows_of(draft: Draft, element: str, *, as_harvested: bool = False) -> list[Row]:
    start = len(draft.shown.statements) if as_harvested else 0
    description = draft.harvested if as_harvested else draft.shown
    return [
        Row(element, place, Typed.of(found), place)
        for place, found in enumerate(description.statements, start)
        if found.element == element and not found.is_gathered
    ]


def first_rows(draft: Draft) -> list[Row]:
    return [row for element in ELEMENTS for row in rows_of(draft, element)]


def posted_rows(fields: Iterable[tuple[str, object]]) -> list[Row]:
    """Fields are named like `title.0.value`, and the rows keep the order in which they were sent."""
    sent: dict[tuple[str, int], dict[str, str]] = {}
    for name, value in fields:
        if (parts := _FIELD_NAME.fullmatch(name)) and parts[1] in ELEMENTS and isinstance(value, str):
            sent.setdefault((parts[1], int(parts[2])), {})[parts[3]] = _tidy(value)
    return [
        Row(
            element,
            number,
            Typed(*(texts.get(name, "") for name in Typed._fields)),
            number_in(texts["base"]) if texts.get("base") else None,
        )
        for (element, number), texts in sent.items()
    ]


def rearranged(rows: Sequence[Row], draft: Draft, command: str) -> list[Row]:
    """Does what a button asks: `add title`, `restore title`, `remove title.2`, `up title.2`.

    `take publisher.0 HEADING` puts a suggested heading in the place of a name, and `choose title 0`
    puts the element's first runner-up in the place of the value that it ran against.
    """
    verb, target, heading, *_ = [*command.split(" ", 2), "", ""]
    element = target.partition(".")[0]
    if element not in ELEMENTS:
        return list(rows)
    own = [row for row in rows if row.element == element]
    place = next((at for at, row in enumerate(own) if row.name == target), None)
    if verb == "add":
        own.append(Row(element, _free_number(own)))
    elif verb == "restore":
        own = rows_of(draft, element, as_harvested=True)
    elif verb == "choose":
        own = _with_runner_up(own, draft, element, number_in(heading))
    elif verb == "remove" and place is not None:
        del own[place]
    elif verb == "take" and place is not None:
        own[place] = own[place]._replace(typed=own[place].typed._replace(value=heading, kind="body"))
    elif verb == "up" and place:
        own.insert(place - 1, own.pop(place))
    return [row for row in rows if row.element != element] + own


def with_row_for(rows: Sequence[Row], statement: Statement) -> list[Row]:
    kept = [
        row
        for row in rows
        if row.element != statement.element or row.typed.value not in ("", statement.value)
    ]
    return [*kept, Row(statement.element, _free_number(kept), Typed.of(statement))]


def open_runners_up(rows: Sequence[Row], draft: Draft, element: str) -> dict[int, tuple[Statement, ...]]:
    """By their places, those that the form does not hold already."""
    held = [row.typed.value for row in rows if row.element == element]
    return {
        place: runner_up
        for place, runner_up in enumerate(draft.harvested.alternatives(element))
        if held[: len(runner_up)] != [found.value for found in runner_up]
    }


def normalised(typed: Statement, url: str = "") -> Description:
    """Class numbers may be typed with their label, and several in a line."""
    statements = [typed]
    if typed.element == "subject":
        scheme, numbers = labelled_class(typed.value) or (typed.scheme, typed.value)
        if scheme in ("UDC", "BBK"):
            values = numbers.split(";")
            statements = [
                typed._replace(scheme=scheme, value=value.strip()) for value in values if value.strip()
            ]
    return normalise(Description(url, url, tuple(statements)))


def topic_statements(typed: str) -> list[Statement]:
    topic = one_line(typed)[:_LONGEST_TOPIC]
    return [Statement(TOPIC, topic, EDIT)] if topic else []


def changes_of(rows: Sequence[Row], draft: Draft) -> Changes:
    changes = Changes({}, [])
    for element in ELEMENTS:
        own = [row for row in rows if row.element == element and row.typed.value]
        statements = [found for row in own for found in _statements(row, draft, changes.warnings)]
        if statements == _editable(draft.shown, element):
            continue
        is_restored = element in draft.corrected and statements == _editable(draft.harvested, element)
        changes.elements[element] = None if is_restored else statements
    return changes


def _with_runner_up(own: list[Row], draft: Draft, element: str, place: int) -> list[Row]:
    runner_up = confirmed(open_runners_up(own, draft, element).get(place, ()))
    if not runner_up:
        return own
    filled = {row: row.untouched(draft) or _typed_statement(row) for row in own if row.typed.value}
    gone = displaced(Description("", "", tuple(filled.values())), runner_up)
    values = [found.value for found in runner_up]
    taken = [
        Row(element, number, Typed.of(found), draft.statements.index(found))
        for number, found in enumerate(runner_up, _free_number(own))
    ]
    return taken + [row for row, found in filled.items() if found not in gone and found.value not in values]


def _free_number(rows: Sequence[Row]) -> int:
    return max((row.number for row in rows), default=-1) + 1


def _statements(row: Row, draft: Draft, warnings: list[str]) -> Iterator[Statement]:
    if untouched := row.untouched(draft):
        yield untouched
        return
    normal = normalised(_typed_statement(row), draft.shown.url)
    warnings += normal.warnings
    before = row.filled_from(draft)
    for found in normal.statements:
        # Another spelling of what was there, such as `uk` for `ukr`, is no change.
        is_same = before and found.element == before.element and Typed.of(found) == Typed.of(before)
        media = before.media if before and before.value == found.value else found.media
        yield before if before and is_same else found._replace(guess=False, media=media)


def _typed_statement(row: Row) -> Statement:
    given = {name: " ".join(text.split()) or None for name, text in row.typed._asdict().items()}
    is_kind = row.element in NAME_ELEMENTS and row.typed.kind in get_args(Kind)
    return Statement(
        row.element,
        row.typed.value,
        EDIT,
        qualifier=given["qualifier"],
        scheme=given["scheme"],
        lang=given["lang"],
        kind=cast(Kind, row.typed.kind) if is_kind else None,
        role=given["role"],
        contact=given["contact"],
        uri=given["uri"],
        place=given["place"],
        dates=given["dates"],
    )


def _editable(description: Description, element: str) -> list[Statement]:
    return [found for found in description.all(element) if not found.is_gathered]


def _tidy(text: str) -> str:
    """Browsers send every line end as CR LF."""
    return _LINE_END.sub("\n", text).strip()
