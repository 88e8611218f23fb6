"""The rules of the catalogue: what is one resource, when a record changes, and when it is withdrawn."""
