"""Fitting fields into the sizes that ISO 2709 allows. The store keeps the whole values."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mappings.marc.fields import Field, Subfield
from mappings.marc.iso2709 import DIRECTORY_ENTRY, FIELD_LIMIT, RECORD_FRAME, RECORD_LIMIT

# Room for the coded field, which is made last because it tells of what was done here.
_ROOM = RECORD_LIMIT - RECORD_FRAME - 100
_LONGEST_SUBFIELD = FIELD_LIMIT - 5
_CUT = "..."
# A shortened value keeps the mark that leads to the next subfield.
_MARKS = (" :", " ;", " /", " =", ",")
_SHORTEST_CUT = 200


class Draft(NamedTuple):
    field: Field
    element: str
    splits: bool = False
    """A note or a list of terms, which may go on in further fields of its tag."""
    essential: bool = False


class Fitted(NamedTuple):
    fields: list[Field]
    warnings: list[str]
    shortened: bool


def fit(drafts: list[Draft], encoding: str) -> Fitted:
    sizes = [draft.field.size(encoding) for draft in drafts]
    if sum(sizes) <= FIELD_LIMIT:
        return Fitted([draft.field for draft in drafts], [], False)
    fitting: list[Draft] = []
    warnings, shortened = [], False
    for draft, size in zip(drafts, sizes, strict=True):
        fields = [draft.field]
        if size > FIELD_LIMIT:
            splits = draft.splits and len({code for code, _ in draft.field.subfields}) == 1
            fields = list(_split(draft.field, encoding)) if splits else [_shortened(draft.field, encoding)]
            done = f"split into {len(fields)}" if splits else "shortened"
            warnings.append(
                f"{draft.element}: field {draft.field.tag} is over {FIELD_LIMIT:,} bytes; it is {done}"
            )
            shortened = shortened or not splits
        fitting += [draft._replace(field=field) for field in fields]
    dropped = _overflow(fitting, encoding)
    counts = Counter((fitting[at].element, fitting[at].field.tag) for at in dropped)
    warnings += (
        f"{element}: the record is over {RECORD_LIMIT:,} bytes; fields {tag} left out: {count:,}"
        for (element, tag), count in counts.items()
    )
    left_out = set(dropped)
    kept = [draft.field for at, draft in enumerate(fitting) if at not in left_out]
    return Fitted(kept, list(dict.fromkeys(warnings)), shortened or bool(dropped))


def _overflow(drafts: list[Draft], encoding: str) -> list[int]:
    """The fields to leave out: always the last of the tag that takes the most room."""
    sizes = [draft.field.size(encoding) + DIRECTORY_ENTRY for draft in drafts]
    places: defaultdict[str, list[int]] = defaultdict(list)
    bulk: Counter[str] = Counter()
    for at, draft in enumerate(drafts):
        group = "" if draft.essential else draft.field.tag
        places[group].append(at)
        bulk[group] += sizes[at]
    excess, dropped = sum(sizes) - _ROOM, []
    while excess > 0:
        group = max(bulk, key=lambda tag: (bool(tag and bulk[tag]), bulk[tag]))
        dropped.append(places[group].pop())
        bulk[group] -= sizes[dropped[-1]]
        excess -= sizes[dropped[-1]]
    return dropped


def _split(field: Field, encoding: str) -> Iterator[Field]:
    held: list[Subfield] = []
    room = FIELD_LIMIT - 3
    for code, text in field.subfields:
        for piece in _pieces(text, encoding):
            size = len(piece.encode(encoding)) + 2
            if size > room:
                yield field._replace(subfields=tuple(held))
                held, room = [], FIELD_LIMIT - 3
            held.append((code, piece))
            room -= size
    yield field._replace(subfields=tuple(held))


def _pieces(text: str, encoding: str) -> Iterator[str]:
    while text:
        head = _head(text, _LONGEST_SUBFIELD, encoding)
        yield head
        text = text[len(head) :].lstrip()


def _shortened(field: Field, encoding: str) -> Field:
    """The longest value gives way; of a great many short ones, the last."""
    if field.is_control:
        return field._replace(data=_head(field.data, FIELD_LIMIT - 1, encoding))
    subfields = list(field.subfields)
    sizes = [len(text.encode(encoding)) for _, text in subfields]
    while (excess := sum(sizes) + 2 * len(sizes) + 3 - FIELD_LIMIT) > 0:
        longest = max(sizes)
        if longest <= _SHORTEST_CUT:
            del subfields[-1], sizes[-1]
            continue
        at = sizes.index(longest)
        code, text = subfields[at]
        mark = next((mark for mark in _MARKS if text.endswith(mark)), "")
        room = max(longest - excess, longest // 2) - len(_CUT + mark)
        subfields[at] = (code, _head(text, room, encoding) + _CUT + mark)
        sizes[at] = len(subfields[at][1].encode(encoding))
    return field._replace(subfields=tuple(subfields))


def _head(text: str, room: int, encoding: str) -> str:
    """As much as fits in so many bytes, up to the end of a word if one is near."""
    head = text[:room].encode(encoding)[:room].decode(encoding, "ignore")
    if head == text:
        return head
    space = text.rfind(" ", len(head) // 2, len(head) + 1)
    return (text[:space] if space > 0 else head).rstrip()
