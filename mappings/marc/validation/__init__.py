"""Checks of MARC files for what the usual validators let pass."""
