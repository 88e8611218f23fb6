"""The normalising stages. Each is a plain function from a description to a description."""

from mappings.model import Description
from pipelines.normalise.dates import normalise_dates
from pipelines.normalise.hosts import normalise_hosts
from pipelines.normalise.languages import normalise_languages
from pipelines.normalise.names import normalise_names
from pipelines.normalise.notes import normalise_descriptions
from pipelines.normalise.publishers import normalise_imprints
from pipelines.normalise.subjects import normalise_classes, normalise_keywords
from pipelines.normalise.values import (
    drop_repeats,
    normalise_formats,
    normalise_identifiers,
    normalise_qualifiers,
    normalise_text,
    normalise_types,
)

STAGES = (
    normalise_text,
    normalise_qualifiers,
    normalise_imprints,
    normalise_dates,
    normalise_languages,
    normalise_names,
    normalise_identifiers,
    normalise_types,
    normalise_formats,
    normalise_hosts,
    normalise_descriptions,
    normalise_keywords,
    normalise_classes,
    drop_repeats,
)


def normalise(description: Description) -> Description:
    """Bring every statement to its normal form. Doing so again changes nothing."""
    for stage in STAGES:
        description = stage(description)
    return description
