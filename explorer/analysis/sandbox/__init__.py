"""The Sandbox: named points that a user moves, and the settings under which they are judged."""
