"""Gets a call to people's phones, by push, text and email, and gathers who is coming."""
