"""Who exists: agencies, people, units, hospitals, and the procedures that they follow."""
