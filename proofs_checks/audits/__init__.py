"""Audits of other people's evaluators, solvers and reductions against exact answers."""
