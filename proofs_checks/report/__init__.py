"""The checks as one self-contained page. It needs the `report` extra."""
