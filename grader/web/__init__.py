"""The pages on which students answer and the instructor looks on."""
