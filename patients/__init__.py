"""Triage, tracking, and the hospitals that patients go to."""
