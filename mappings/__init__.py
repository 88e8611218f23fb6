"""The description model, vocabularies and crosswalks. No network, no database, no Scrapy."""
