"""Pure functions: no database, no clock, no Django."""
