"""HTTP with guards: the one way by which the harvester reaches the network."""
