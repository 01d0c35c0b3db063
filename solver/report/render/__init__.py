"""One file a format. Each has a function `render`, which takes a `Report`."""
