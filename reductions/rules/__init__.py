"""One module per reduction."""
