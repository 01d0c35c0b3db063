"""From files to reading plans: which sheets and blocks are read, and in which layout."""
