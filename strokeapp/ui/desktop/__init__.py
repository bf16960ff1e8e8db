"""Integration with the operating system's desktop: the clipboard and the applications menu."""
