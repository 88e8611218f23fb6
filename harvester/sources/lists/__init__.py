"""The forms in which people keep lists of sites. `harvester.sources.sheet` tells them apart."""
