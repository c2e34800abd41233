"""One file that holds everything, whichever database it came from."""
