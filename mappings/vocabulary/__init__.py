"""What every output format shares: generated words, types of resource, dates, and text that is safe to write."""
