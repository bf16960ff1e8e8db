"""One reader per format, and finding samples in folders and archives."""
