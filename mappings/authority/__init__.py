"""Authority records of corporate names, and the files that they travel in."""
