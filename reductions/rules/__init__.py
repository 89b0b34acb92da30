"""One module per reduction, and `points` for what several share."""
