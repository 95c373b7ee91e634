"""The web server, and what its sessions share."""
