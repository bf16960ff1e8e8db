"""Vector PDF and its ink annotations, by PDFium. Nothing outside the file is ever loaded."""
