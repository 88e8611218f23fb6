"""What needs no crawl: saved pages, folders, documents, archives and MARC files."""
