"""An authority record: the fields of IRBIS's database ATHRC, in their order, and what they mean."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from mappings.authority.fields import Field, Name
from mappings.authority.keys import name_key
from mappings.model import Heading

ID, FORMER_ID, COUNTRY, PARENT = 1, 35, 102, 200
HEADING, VARIANT, RELATED, PARALLEL = 210, 410, 510, 710
SITE, INSTITUTION, RECORD_KIND = 803, 900, 920
NOTES = (300, 305, 310, 330, 820, 825, 830, 835)
ESTABLISHED = "ATHRC"
# Reference and explanatory records guide the reader; their 210 is no access point.
GUIDES = ("REF", "EXP")

Relation = Literal["earlier", "later", "related", "parent", "subordinate", "parallel"]
_RELATIONS: dict[str, Relation] = {"a": "earlier", "b": "later", "g": "parent", "h": "subordinate"}


class Link(NamedTuple):
    """What another body is to this one. Either the id or the name may be empty."""

    relation: Relation
    id: str
    name: str


@dataclass(frozen=True)
class Authority:
    fields: tuple[Field, ...]

    def all(self, tag: int) -> list[Field]:
        return [field for field in self.fields if field.tag == tag]

    def text(self, tag: int) -> str:
        """The value of a field that may be written plain or as ^A."""
        return next((field.lead or field.get("A") for field in self.all(tag)), "")

    def names(self, *tags: int) -> list[Name]:
        return [name for tag, name in self._names if tag in tags and name.parts]

    @property
    def id(self) -> str:
        return self.text(ID)

    @property
    def kind(self) -> str:
        return self.text(RECORD_KIND).upper() or ESTABLISHED

    @property
    def name(self) -> Name:
        return self.names(HEADING)[0]

    @property
    def heading(self) -> Heading:
        name, country = self.name, self.text(COUNTRY).upper()
        known = country if len(country) == 2 and country.isascii() and country.isalpha() else None
        return Heading(self.id, name.display, name.parts, name.meeting, name.entry, known)

    @property
    def keys(self) -> dict[str, str]:
        """The keys of the names that link to this record. A parallel name's has the id of its own record."""
        keys = {key: name.id for name in self.names(PARALLEL) for key in name.keys}
        return keys | {key: "" for name in self.names(HEADING, VARIANT) for key in name.keys}

    @property
    def variants(self) -> list[str]:
        """The other forms of the name that readers are shown."""
        shown = [name for name in self.names(VARIANT) if not name.hidden]
        return list(dict.fromkeys([*self.name.other_forms, *(name.display for name in shown)]))

    @property
    def own_names(self) -> list[str]:
        """Every form of the heading, the variants and the parallel names."""
        names = self.names(HEADING, VARIANT, PARALLEL)
        return [form for name in names for form in (name.display, *name.other_forms)]

    @property
    def kindred_names(self) -> list[str]:
        """Earlier, later and related names; not those of the bodies above and below."""
        return [
            link.name for link in self.links if link.name and link.relation in ("earlier", "later", "related")
        ]

    @property
    def links(self) -> list[Link]:
        links = {}
        for tag, name in self._names:
            if tag in (RELATED, PARALLEL) and (name.id or name.parts):
                relation = "parallel" if tag == PARALLEL else _RELATIONS.get(name.relation, "related")
                links[relation, name.id or name.display] = Link(relation, name.id, name.display)
        for parent in filter(None, (field.lead for field in self.all(PARENT))):
            links.setdefault(("parent", parent), Link("parent", parent, ""))
        return list(links.values())

    @property
    def former_ids(self) -> list[str]:
        """Of the records that were merged into this one."""
        return [found for field in self.all(FORMER_ID) if (found := field.get("Z"))]

    @property
    def sites(self) -> list[str]:
        return [site for field in self.all(SITE) if (site := field.get("I") or field.lead)]

    @property
    def notes(self) -> list[str]:
        notes = (field for field in self.fields if field.tag in NOTES)
        return [" ".join(text for _, text in note.subfields) or note.lead for note in notes]

    @property
    def fault(self) -> str | None:
        """Why this is no usable record of a corporate name."""
        if not self.kind.startswith((ESTABLISHED, *GUIDES)):
            return f'field 920 is "{self.kind}", so this is no corporate name; export the database ATHRC'
        if any(field.get("A") for field in self.all(PARENT)) and not self.all(RECORD_KIND):
            return "field 200 holds a title or a person, so this is no corporate name"
        if len(self.all(HEADING)) > 1 or len(self.all(ID)) > 1:
            return "field 1 or 210 is repeated; keep one, or put ***** between two records"
        if not self.names(HEADING) or not name_key(self.name.display):
            return "there is no heading; give the name in field 210, subfield A"
        if not self.id.isprintable():
            return "the id in field 1 holds a control character; type it again"
        return None

    def with_fields(self, fields: Iterable[Field]) -> "Authority":
        """A copy with further fields, each after the last one whose tag is not higher."""
        result = list(self.fields)
        for field in fields:
            after = [place for place, other in enumerate(result, 1) if other.tag <= field.tag]
            result.insert(max(after, default=0), field)
        return Authority(tuple(result))

    def with_made_id(self, attempt: int = 0) -> "Authority":
        """A copy with an id made from the heading, so that the record gets it again when it is read again."""
        digest = hashlib.sha256(f"{attempt} {name_key(self.name.display)}".encode()).hexdigest()
        rest = Authority(tuple(field for field in self.fields if field.tag != ID))
        return rest.with_fields([Field(ID, f"dch{digest[:10]}")])

    @cached_property
    def _names(self) -> list[tuple[int, Name]]:
        tags = (HEADING, VARIANT, RELATED, PARALLEL)
        return [(field.tag, Name.read(field)) for field in self.fields if field.tag in tags]


class Entry(NamedTuple):
    """A record of a file that is being read, or the reason why it cannot be."""

    place: str
    """`line 12` or `record 3`."""
    authority: Authority | None
    fault: str = ""

    @classmethod
    def checked(cls, place: str, authority: Authority) -> "Entry":
        return cls(place, None, fault) if (fault := authority.fault) else cls(place, authority)
