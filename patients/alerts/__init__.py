"""A crew's alert to a hospital on an ordinary run, and what follows it on the way."""
