"""The one server behind `harvester serve`: the web pages and the portals."""
