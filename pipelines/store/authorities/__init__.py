"""The authority file in the store."""
