"""One reader a format, and finding samples in folders and archives."""
