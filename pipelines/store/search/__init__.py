"""Finding records: the full-text index, queries, facets, and the list of changes for subscribers."""
