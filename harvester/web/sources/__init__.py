"""The pages of sources: adding one after a trial, choosing its sections, and watching its harvests."""
