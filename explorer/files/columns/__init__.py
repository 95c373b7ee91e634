"""What each column of a table is: an objective, a variable, a constraint or a label."""
