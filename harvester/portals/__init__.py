"""The catalogue for other machines: OAI-PMH, SRU and a JSON API."""
