"""The certificate checker: one module per proof rule, with no solver and no float."""
