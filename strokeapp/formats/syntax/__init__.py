"""The syntax that several formats share: JSON, XML, table cells and decimal numbers."""
