"""Where the marks of a picture go. The templates turn them into SVG."""
