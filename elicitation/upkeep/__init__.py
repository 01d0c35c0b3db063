"""Starting an installation, backing it up, and clearing what has expired."""
