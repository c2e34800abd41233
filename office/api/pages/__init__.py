"""Dispatch pages: how each was read, the formats that were taught, and the CAD's own words."""
