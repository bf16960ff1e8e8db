"""The window's state, as plain objects that signal their changes. There are no widgets here."""
