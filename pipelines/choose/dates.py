"""The date of publication, and the other dates beside it."""

from mappings.model import Description, Statement, is_normal_date
from pipelines.choose.template import Template
from pipelines.choose.trust import by_trust

_PUBLICATION = ("issued", None, "created", "dateCopyrighted")


def choose_dates(dates: list[Statement], page: Description, template: Template) -> list[Statement]:
    dates = [found for found in by_trust(dates) if not template.has(found)]
    possible = [found for found in dates if found.qualifier in _PUBLICATION and is_normal_date(found.value)]
    others = {found.qualifier: found for found in reversed(dates) if found.qualifier not in _PUBLICATION}
    return [*possible[:1], *others.values()]
