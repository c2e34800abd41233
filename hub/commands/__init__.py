"""What each `muster` command does. hub.cli parses the arguments."""
