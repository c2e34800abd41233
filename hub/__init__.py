"""Puts the packages together: settings, routes, sockets, the `muster` command, drills and replays."""
