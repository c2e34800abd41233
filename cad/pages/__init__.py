"""Dispatch pages: the few lines of text that a dispatch center sends for each call."""
