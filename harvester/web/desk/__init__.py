"""The pages for cataloguers, besides the editor: history, review, authorities and sources."""
