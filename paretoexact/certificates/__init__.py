"""The certificate checker: the proof rules and what they share, with no solver and no float."""
