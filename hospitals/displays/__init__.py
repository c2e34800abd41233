"""Wall displays: screens that are paired once, and that act under their own names."""
