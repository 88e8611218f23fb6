"""What the output formats share: generated words, types of resource, dates, and text safe to write."""
