"""Reads a page's text into the fields of a call. It uses no database, and its work is bounded."""
