"""The catalogue and the cataloguer's editor on the web."""
