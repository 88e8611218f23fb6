"""Statements of responsibility: lists are split, people told from bodies, logins and mailboxes dropped."""

import re
from functools import lru_cache
from typing import NamedTuple

from mappings.model import Kind
from mappings.normal import persons
from mappings.normal.bodies import corporate_kind, is_affiliation
from mappings.normal.identifiers import find_orcid
from mappings.normal.persons import is_given, is_initial, is_listed, name_words
from mappings.normal.qualifiers import normal_role
from mappings.normal.tables import spelling_key, word_set
from mappings.normal.text import split_outside_brackets

_LIST_MARK = re.compile(r"[;؛|•·；，、]| / ")
_CONJUNCTION = re.compile(r",? (?:and|And|AND|und|et|en|та|і|й|и|&|\+) |/")
# `y` also joins the family names of one person: `José Ortega y Gasset`.
_SPANISH_AND = re.compile(r" y (?=[^\s,]+ [^\s,])")
_COMMA = re.compile("[,،]\u200c?| [-–—] | (?:[Ff]or|from|für) (?=[A-Zt])")
_MAILBOX = re.compile(r"(?:mailto:)?(?<![\w.+-])([\w.+-]+@[\w-]+(?:\.[\w-]+)+)")
_ADDRESS = re.compile(
    r"https?://[^\s<>()]+|(?:ORCID(?: ?iD)?:? ?)?\b\d{4}-\d{4}-\d{4}-\d{3}[\dX]|(?<!\S)@\w+"
)
_EMPTY_BRACKETS = re.compile(r"[(<\[][ ,:]*[)>\]]")
_REMARK = re.compile(r" ?[(\[]([^()\[\]]*)[)\]]")
_LEAD = re.compile(
    r"(?i)(?:(?:written |posted |text )?by:? |(?:von|text|authors?|автори|авторы) ?: ?"
    r"|(?:підготува[вл][аи]?|подготовил[аи]?):? )+"
)
_GOVERNS_GENITIVE = re.compile("(?i)(?:за|під|под) ")
# `пер. з англ. М. Коваль`
_ORIGINAL_LANGUAGE = re.compile(r"^(?:з|із|зі|с|со|from(?: the)?) [\w.]+:?(?: (?:мови|яз\.|языка|by):?)? ")
_ROLE_AT_END = re.compile(r"(?: ?[(\[]([^()]{2,30})[)\]]|, ([^,()]{2,30}))$")
_AND_OTHERS = re.compile(r",? \[?(?:et\.? al|and|and others|u\. ?a|та ін(?:ші)?|и др(?:угие)?)\.?\]?$")
# `, 1802-1885`, `(b. 1950)`, and as French catalogues have it, `(1802-18..). Auteur du texte`.
_LIFE_DATES = re.compile(
    r"(?:,? | ?[(\[])((?:(?:[bd]|ca?|fl)\. ?)?\d\d[\d.]{2}\??(?: ?[-–] ?(?:(?:ca?\. ?)?[\d.]{4}\??)?)?)"
    r"(?:[)\]](?:\. ([^\d()]{3,60}))?)?\.?$"
)
_FOOTNOTE_MARKS = re.compile(r" ?[*†‡§¶#‖∥⊥¹²³⁴]+|(?<=[^\W\d]{3})\d(?:,\d)*(?=,|$)")
_LOGIN = re.compile(r"[a-z][a-z\d._-]*|[^\s_]*_\S*|[^\W\d]+\d{2,}|[\W\d]*")
_FINAL_STOP = re.compile(r"(?<=[a-zа-яії]{6})\.$")
_ACRONYMS = re.compile(r"[A-Z]{2,4}(?: [A-Z]{2,4})?(?:,[A-Z]{2,5}){2,6}")
_LETTERS = re.compile(r"[^\W\d_]+")
_LONGEST_ROLE = 3
_LONGEST_NAME = 300


class Name(NamedTuple):
    value: str
    kind: Kind
    role: str | None = None
    contact: str | None = None
    uri: str | None = None
    dates: str | None = None


@lru_cache(maxsize=4096)
def read_names(text: str, kind: Kind | None = None) -> tuple[Name, ...]:
    """The names in a clean text. `kind` is what the source declares them to be."""
    names: list[Name] = []
    for part in split_outside_brackets(text, _LIST_MARK):
        found = _read_part(part, kind)
        follows_person = any(name.kind == "person" for name in names[:1])
        names += (
            one for one in found if not (follows_person and one.kind == "body" and is_affiliation(part))
        )
    return tuple(names)


@lru_cache(maxsize=4096)
def read_publisher(text: str) -> Name | None:
    """`Walter de Gruyter` and `Taylor & Francis` are firms: only an inverted name is taken for a person's."""
    if not (value := _without_addresses(text)) or _is_nobody(value):
        return None
    names = read_names(text)
    family, _, given = value.partition(", ")
    if len(names) == 1 and names[0].kind == "person" and given and all(map(is_given, name_words(given))):
        return names[0]
    return Name(value, "meeting" if corporate_kind(family) == "meeting" else "body")


def read_typed_name(text: str, kind: Kind | None = None) -> Name:
    """What a cataloguer typed is one name, and all of it is kept."""
    names = read_names(text, kind)
    if len(names) != 1:
        return Name(text, kind or corporate_kind(text) or "unknown")
    is_complete = sorted(spelling_key(names[0].value)) == sorted(spelling_key(text))
    return Name(names[0].value if is_complete and "," not in text else text, names[0].kind)


def _read_part(part: str, kind: Kind | None) -> list[Name]:
    labelled = _once(_without_addresses(part))
    text, role = _without_role(labelled)
    if _is_nobody(text):
        return []
    if _is_qualified_as_body(text):
        kind = kind or "body"
    if kind in ("body", "meeting"):
        names = [Name(text, "meeting" if corporate_kind(text) == "meeting" else kind)]
    else:
        names = _read_dated(text, kind) or _read_list(text, kind) or _read_whole(text, kind)
    if role:
        is_inflected = _GOVERNS_GENITIVE.match(labelled)
        names = [
            name._replace(role=role, value=persons.nominative(name.value) if is_inflected else name.value)
            for name in names
        ]
    if len(names) == 1 and text != part:
        mailbox = _MAILBOX.search(part)
        names = [names[0]._replace(contact=mailbox and mailbox[1], uri=find_orcid(part))]
    return names


def _read_dated(text: str, kind: Kind | None) -> list[Name]:
    """A person with years of life, which vouch for a name of any form: `Alcuin, 0735-0804`."""
    found = _LIFE_DATES.search(text, 1)
    if not found or corporate_kind(name := text[: found.start()].rstrip(" ,")) == "meeting":
        return []
    is_life = not found[1].isdigit()
    people = _read_list(name, kind)
    if not people and is_life and not corporate_kind(name):
        people = [Name(name, "person")]
    role = normal_role(found[2]) if found[2] else None
    dates = re.sub(r" ?[-–] ?(?:\.{4})?", "-", found[1]) if is_life else None
    return [*people[:-1], *(one._replace(dates=dates, role=role) for one in people[-1:])]


def _without_addresses(text: str) -> str:
    bare = _ADDRESS.sub("", _MAILBOX.sub("", text) if "@" in text else text)
    if bare != text:
        bare = " ".join(_EMPTY_BRACKETS.sub("", bare).split()).strip(" ,:-–")
        # A feed writes `ann@library.example (Ann Doe)`.
        bare = found[1].strip() if (found := _REMARK.fullmatch(bare)) else bare
    return bare.strip(" ,")


def _without_role(text: str) -> tuple[str, str | None]:
    """`ред. О. Коваль`, `Translated by Ann Doe`, `Doe, Ann, ed.`, `Doe, Ann (Hrsg.)`."""
    if lead := _LEAD.match(text):
        text = text[lead.end() :]
    words = text.split(" ")
    for count in range(min(_LONGEST_ROLE, len(words) - 1), 0, -1):
        label = " ".join(words[:count])
        is_label = label[0].islower() or count > 1 or label.endswith(":") or not label.isascii()
        if is_label and (role := normal_role(label)) and not any(map(is_initial, name_words(label))):
            return _ORIGINAL_LANGUAGE.sub("", " ".join(words[count:])), role
    found = _ROLE_AT_END.search(text, 1)
    # `Wood, Ed` and `Doe, E. D.` are names.
    if found and (found[1] or found[2].islower() or len(spelling_key(found[2])) > 5):
        role = normal_role(found[1] or found[2])
        return (text[: found.start()].rstrip(" ,"), role) if role else (text, None)
    return text, None


def _is_qualified_as_body(text: str) -> bool:
    """`Ann Doe (Firm)`, as catalogues have it, or an agency and its offices: `UK DFT,RSU,VCA`."""
    return _ACRONYMS.fullmatch(text) is not None or any(
        is_listed(remark.rpartition(" ")[2], "body_qualifiers") for remark in _REMARK.findall(text)
    )


def _once(text: str) -> str:
    """A page may hold a name twice, for wide screens and for narrow ones."""
    half = len(text) // 2
    return text[:half] if " " in text[:half] and text[:half] == text[half + 1 :] else text


def _is_nobody(text: str) -> bool:
    words = _LETTERS.findall(text.lower())
    return word_set("names", "nobody_words").issuperset(words) or spelling_key(text) in word_set(
        "names", "nobody"
    )


def _read_whole(text: str, kind: Kind | None) -> list[Name]:
    """Text that is no list of people."""
    if kind == "person":
        return [Name(text, kind)]
    if corporate := corporate_kind(text):
        return [Name(_FINAL_STOP.sub("", text), corporate)]
    if _LOGIN.fullmatch(text) or len(text) > _LONGEST_NAME:
        return []
    return [Name(text, "body" if text.isupper() and text.isalpha() and len(text) <= 6 else "unknown")]


def _read_list(text: str, kind: Kind | None) -> list[Name]:
    """The people of a list, and the bodies that `and` joins to them. The list must begin with a person."""
    bare = _FOOTNOTE_MARKS.sub("", _AND_OTHERS.sub("", _REMARK.sub("", text)))
    bare = _SPANISH_AND.sub(" and ", bare)
    names: list[Name] = []
    for group in split_outside_brackets(bare, _CONJUNCTION):
        people, has_remainder = _read_people(group, is_declared=kind == "person")
        if not names and not people:
            return []
        # Two capitalised words are a person's name only while nothing around them suggests a body's.
        is_doubtful = not names and not is_surely_person(people[0])
        if is_doubtful and (has_remainder or (kind != "person" and corporate_kind(bare))):
            return []
        names += [Name(person, "person") for person in people] or _read_whole(group, None)
        if people and has_remainder:
            # What follows belongs to the affiliation: `Ann Doe, School of Art and Design`.
            break
    return [name for name in names if not _is_nobody(name.value)]


def _read_people(text: str, *, is_declared: bool) -> tuple[list[str], bool]:
    """The people between commas, and whether there was more: a post, an affiliation, a town."""
    parts = [bare for part in split_outside_brackets(text, _COMMA) if (bare := persons.without_titles(part))]
    people: list[str] = []
    has_remainder = False
    while parts:
        part = parts.pop(0)
        if people and is_listed(part, "suffixes"):
            people[-1] += f", {part}"
        elif not (people and is_listed(part, "degrees")):
            given = parts.pop(0) if parts and _is_inverted(part, parts[0]) else None
            person = _person(part, given, is_declared=is_declared and not people)
            if person and (not has_remainder or is_surely_person(person)):
                people.append(person)
            elif not people:
                return [], True
            else:
                has_remainder = True
    return people, has_remainder


def _person(part: str, given: str | None, *, is_declared: bool) -> str | None:
    # A family name may be any word (`Church, Ann`), if a given name follows it.
    first = name_words(given)[0] if given and " " not in part else ""
    is_vouched = is_declared or (first and (is_given(first) or persons.are_bare_initials(first)))
    text = f"{part}, {given}" if given else part
    if not is_vouched and (corporate_kind(text) or any(is_listed(word, "posts") for word in text.split())):
        return None
    return persons.inverted_name(part, given) if given else persons.direct_name(part)


def _is_inverted(part: str, following: str) -> bool:
    """Whether the two are one name, as `Schäfer Aguilar, Paloma` is and `Ann Doe, Bob Roe` is not."""
    family, given = name_words(part), name_words(following)
    if len(family) > 1 and is_listed(family[-1], "suffixes") and not is_given(family[0]):
        del family[-1]
    if persons.is_east_asian(part) and len(part) > 2 and len(following) > 2:
        return False
    if any(map(is_initial, family)):
        return False
    if sum(not is_listed(word, "particles") for word in family) <= 1:
        return True
    if is_listed(following, "degrees") or is_listed(following, "suffixes"):
        return False
    if all(map(is_given, given)) or (given[-1].islower() and is_listed(given[-1], "particles")):
        return True
    if len(given) == 1 and persons.may_be_given(given[0]) and not persons.may_be_family(given[0]):
        return True
    if is_given(family[0]) or persons.is_patronymic(family[-1]) or persons.are_bare_initials(family[-1]):
        return False
    return len(given) == 1 or is_initial(given[-1])


def is_surely_person(name: str) -> bool:
    """Whether `Family, Given` has an initial, a patronymic or known names, and not just the form."""
    family, _, rest = name.partition(", ")
    if not (given := rest.split()):
        return persons.is_east_asian(name)
    if is_given(given[0]) or persons.is_patronymic(given[-1]):
        return True
    return persons.may_be_given(given[0]) and persons.may_be_family(family.rpartition(" ")[2])
