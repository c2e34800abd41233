"""A hospital's figures for a period. They use no identity, so retention changes none of them."""
