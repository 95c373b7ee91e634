"""Pictures for scripts and notebooks: a figure, the player, and the app itself."""
