"""Walking sites with Scrapy, and checking links."""
