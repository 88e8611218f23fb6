"""The editor and converter: a form for the fifteen elements of one description."""
