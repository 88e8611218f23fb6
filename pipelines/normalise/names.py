"""The stage for creators, contributors and publishers."""

from mappings.model import NAME_ELEMENTS, Description, Kind, Statement
from mappings.normal.identifiers import find_orcid
from mappings.normal.names import Name, read_names, read_publisher, read_typed_name
from mappings.normal.qualifiers import normal_role, read_qualifier
from mappings.normal.text import clean_text, quoted
from pipelines.rewriting import is_typed, with_value

# Publishing systems call every account a schema.org Person, `admin` and `News Desk` included.
_ORIGINS_WITH_DEFAULT_PERSON = ("json-ld", "microdata")


def normalise_names(description: Description) -> Description:
    statements: list[Statement] = []
    warnings: list[str] = []
    latest: dict[str, int] = {}
    for statement in description.statements:
        if statement.element not in NAME_ELEMENTS or statement.qualifier == "place":
            statements.append(statement)
            continue
        found = read_qualifier(statement.element, statement.qualifier or "")
        if not found.contact:
            role = statement.role and (normal_role(statement.role) or statement.role.lower())
            refined = statement._replace(
                qualifier=found.qualifier,
                scheme=None,
                kind=statement.kind or found.kind,
                role=role or found.role,
            )
            names = _names(refined)
            if not names and _is_mailbox_for_author(statement):
                warnings.append(
                    f"creator: {quoted(statement.value)} is an e-mail address, and names no author"
                )
            statements += (_named(refined, name, is_alone=len(names) == 1) for name in names)
            latest[statement.element] = len(statements) - 1 if names else -1
        elif (place := latest.get(statement.element, -1)) >= 0:
            statements[place] = _with_contact(statements[place], statement.value)
    return description.with_statements(statements, warnings)


def _is_mailbox_for_author(statement: Statement) -> bool:
    """In a tag that was filled in for catalogues; a page's `author` tag is as often the webmaster's."""
    is_catalogued = statement.origin in ("dc", "oai", "citation")
    return is_catalogued and statement.element == "creator" and "@" in statement.value.lstrip("@")


def _names(statement: Statement) -> tuple[Name, ...]:
    if statement.kind and _is_settled(statement):
        return (Name(statement.value, statement.kind),)
    kind = _declared_kind(statement)
    if statement.element == "publisher" and kind != "person":
        name = read_publisher(statement.value)
        if is_typed(statement):
            name = Name(statement.value, name.kind if name else "body")
        return (name._replace(kind=kind or name.kind),) if name else ()
    if is_typed(statement):
        name = read_typed_name(statement.value, kind)
        return (name._replace(kind=kind or name.kind),)
    return read_names(statement.value, kind)


def _is_settled(statement: Statement) -> bool:
    """A name that was cut from a list or inverted is not read again: it may look like a list itself."""
    if is_typed(statement):
        return statement.kind == "unknown"
    return bool(statement.heading or (statement.raw and clean_text(statement.raw) != statement.value))


def _declared_kind(statement: Statement) -> Kind | None:
    is_default = statement.kind == "person" and statement.origin in _ORIGINS_WITH_DEFAULT_PERSON
    return None if is_default or statement.kind == "unknown" else statement.kind


def _named(statement: Statement, name: Name, *, is_alone: bool) -> Statement:
    role = name.role or statement.role
    uri = statement.uri if is_alone else None
    return with_value(statement, name.value)._replace(
        # DSpace files its authors as `contributor.author`.
        element=role if role in NAME_ELEMENTS and not is_typed(statement) else statement.element,
        kind=name.kind,
        role=None if role in NAME_ELEMENTS else role,
        dates=name.dates or statement.dates,
        contact=name.contact or statement.contact,
        uri=name.uri or (uri and (find_orcid(uri) or uri)),
    )


def _with_contact(name: Statement, contact: str) -> Statement:
    if orcid := find_orcid(contact):
        return name._replace(uri=orcid)
    return name._replace(contact=f"{name.contact}; {contact}" if name.contact else contact)
