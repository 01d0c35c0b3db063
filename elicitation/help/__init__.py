"""Help where it is needed: the manual's pages, and one sentence for each term."""
