"""The state of a formula as it is read, typeset, corrected and copied."""
