"""Pages that need no crawl: saved pages, folders, documents and WARC files."""
