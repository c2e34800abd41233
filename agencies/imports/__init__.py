"""Reads the spreadsheets that agencies already have."""
