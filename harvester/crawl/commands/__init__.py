"""Scrapy commands of a checkout, each in the module of its name."""
