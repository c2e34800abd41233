"""Measurements. Each module runs with `./run benchmark NAME`."""
