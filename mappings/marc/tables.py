"""This package's data files."""

from mappings.tables import tables_in

table = tables_in("mappings.marc", "data")
