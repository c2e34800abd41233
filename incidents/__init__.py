"""The incident, its log, the one path for every change, command, and the live feed."""
