"""Checks results and their certificates. It shares no code with the solver; `docs/certificates.md` has its lemmas."""
