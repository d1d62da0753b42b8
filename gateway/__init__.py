"""The running venue: its configuration, sockets, files and clock."""
