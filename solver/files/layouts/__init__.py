"""The shapes in which people keep a study, one file a layout."""
