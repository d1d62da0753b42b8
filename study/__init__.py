"""What a CMO is worth: the real core, run on recorded or synthetic contra flow."""
