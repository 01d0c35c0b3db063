"""The mathematics, as docs/method.md describes it."""
