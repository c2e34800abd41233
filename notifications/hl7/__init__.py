"""Writes HL7 v2.5.1 messages and reads their acknowledgments. channels/hl7.py sends them."""
