"""What a hospital does outside any incident: its status, its settings and the regional board."""
