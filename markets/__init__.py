"""Markets for a venue to trade in: recorded ones from data files, and a synthetic one."""
