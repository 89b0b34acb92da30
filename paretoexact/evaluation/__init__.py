"""The expected cost of a cover."""
