"""The verbs that join the other packages."""
