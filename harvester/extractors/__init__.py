"""Reads statements, links and directives from pages and documents."""
