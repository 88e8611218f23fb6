"""Changes to the authority file, and how the catalogue follows them."""
