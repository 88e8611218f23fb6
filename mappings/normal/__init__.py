"""Normal forms: pure functions from a value as found to the value as catalogued."""
