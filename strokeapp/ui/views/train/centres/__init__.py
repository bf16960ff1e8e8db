"""The pages that look into a model: its centres, their map, and the samples that seem mislabelled."""
