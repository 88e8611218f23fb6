"""Records as RDF, in DCMI Terms, schema.org or EDM."""
