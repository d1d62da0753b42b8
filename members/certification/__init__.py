"""Certification: a checklist that a firm's own client goes through, judged from the wire."""
