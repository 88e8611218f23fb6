"""Scheduled harvesting: the list of sources, when each is due, and the runs that harvest them."""
