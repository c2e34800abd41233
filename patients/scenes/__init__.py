"""One event with several scenes, and the MCI alert that a hospital raises itself."""
