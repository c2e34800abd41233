"""What stands between the network and the product: limits, throttles, headers and the second factor."""
