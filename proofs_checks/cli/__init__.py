"""Subcommands: each parses, calls the library and prints."""
