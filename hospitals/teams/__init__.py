"""Pages a hospital's cath lab, stroke or trauma team for one patient, and collects the answers."""
