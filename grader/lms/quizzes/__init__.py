"""The work that all quiz exports share. Start at `quiz`."""
