"""The state behind the Train view: the samples, the model that is looked at, and what is remembered of both."""
