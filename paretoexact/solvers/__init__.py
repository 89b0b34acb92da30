"""Searches for good covers and for proofs of lower bounds."""
