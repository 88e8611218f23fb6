"""What a page prints about its item and its site, beyond the heading, the byline and the date."""

from harvester.extractors.markup import Markup
from harvester.extractors.printed import abstracts, hosts, owners
from harvester.extractors.printed.kinds import kinds
from harvester.extractors.printed.landmarks import Landmarks
from harvester.extractors.printed.licences import licences
from harvester.extractors.printed.rows import rows_of
from harvester.extractors.printed.tags import linked_tags
from harvester.extractors.printed.values import row_statements
from harvester.extractors.visible import Seen
from mappings.model import Statement


def read_printed(markup: Markup, declared: list[Statement], seen: Seen, url: str) -> list[Statement]:
    heading = "".join(seen.lines[seen.top : seen.top + 1]) if seen.top is not None else ""
    landmarks = Landmarks(markup, heading)
    logo = None if markup.content("og:site_name") else owners.logo_of(markup)
    issns = hosts.printed_issns(markup)
    is_named = any(found.qualifier == "isPartOf" and not found.scheme for found in declared)
    is_placed = is_named and {"volume", "pages"} <= {found.qualifier for found in declared}
    return [
        *row_statements(rows_of(landmarks), markup.title),
        *abstracts.marked_summaries(landmarks),
        *abstracts.completed_teasers(declared, seen.lines),
        *linked_tags(landmarks),
        *(
            ()
            if is_placed
            else (
                *hosts.marked_citation(landmarks),
                *hosts.host_line(seen.lines, seen.top, is_named=is_named),
            )
        ),
        *hosts.whole_range(declared, seen.lines, seen.top),
        *(Statement("relation", issn, "text", "isPartOf", "ISSN", tag="ISSN") for issn in issns),
        *licences(markup),
        *owners.site_names(markup, declared, logo, seen.lines[seen.top or 0 :]),
        *kinds(markup, declared, url, logo, issns),
    ]
