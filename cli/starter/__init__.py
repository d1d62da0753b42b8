"""What `contramid init` writes: a configuration, its secrets, and settings for QuickFIX."""
