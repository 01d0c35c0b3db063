"""The web application: stored answers, who may see what, and the pages."""
