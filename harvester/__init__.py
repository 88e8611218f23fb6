"""What touches the outside: the crawler, extractors, the command line and the web application."""
