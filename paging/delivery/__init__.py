"""Takes queued pages to the push services, the text gateways and the mail server."""
