"""The modules that serve single records and the work on them. Each has a `router`."""

from harvester.web.desk import authorities, bulk, history, review, reviewing, rules, subjects
from harvester.web.editor import form, start
from harvester.web.reading import authority, record, sitemap, viewer

PAGES = (
    record,
    sitemap,
    viewer,
    start,
    form,
    history,
    review,
    reviewing,
    bulk,
    rules,
    subjects,
    authorities,
    authority,
)
