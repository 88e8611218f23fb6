"""One field of the library's, with what has changed between two fields of ours."""

from collections.abc import Collection, Sequence

from mappings.marc.fields import Field, Subfield


def with_changed_codes(own: Field, old: Field, new: Field) -> Field:
    """For a field of codes by position."""
    mine, before, after = (field.data or "".join(field.values("a")) for field in (own, old, new))
    places = zip(mine.ljust(len(after)), before, after, strict=False)
    text = "".join(code if was == now else now for code, was, now in places)
    return own._replace(data=text) if own.is_control else own._replace(subfields=(("a", text),))


def with_changed_subfields(
    own: Field, old: Field, new: Field, *, may_replace: bool, replaced: Collection[str]
) -> Field:
    """It only adds to the library's subfields, unless it `may_replace` them or they are `replaced`."""
    changed = {
        code
        for code, _ in (*old.subfields, *new.subfields)
        if old.values(code) != new.values(code) and (may_replace or own.values(code) in ([], ["und"]))
    }
    indicators = new.indicators if old.indicators != new.indicators and new.subfields else own.indicators
    return Field(own.tag, indicators, tuple(_spliced(own.subfields, new.subfields, changed.union(replaced))))


def _spliced(own: Sequence[Subfield], new: Sequence[Subfield], codes: set[str]) -> list[Subfield]:
    """The library's subfields, with ours of these codes in their places."""
    spliced = [subfield for subfield in own if subfield[0] not in codes]
    for at, subfield in enumerate(new):
        if subfield[0] in codes:
            earlier = {code for code, _ in new[:at]}
            place = max((end for end, (code, _) in enumerate(spliced, 1) if code in earlier), default=0)
            spliced.insert(place, subfield)
    return spliced
