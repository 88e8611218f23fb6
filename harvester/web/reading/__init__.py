"""The pages for readers: search, the directory, records and the viewer."""
