"""The tables and scripts that leave the program."""
