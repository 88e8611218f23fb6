"""The stages between extracted statements and stored records, and the store."""
