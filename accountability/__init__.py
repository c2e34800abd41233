"""Units and crews on an incident, from dispatch until they are home."""
