"""Reads dispatch pages from a mailbox over IMAP."""
