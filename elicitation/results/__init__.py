"""The results pages, for a live project, a snapshot or a shared link alike."""
