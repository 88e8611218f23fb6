"""Harvesting on many machines: one writer owns the store, and workers reach it through Redis."""
