"""Three sample sites, and the tour that harvests them."""
