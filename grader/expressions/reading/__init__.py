"""The forgiving grammar of students' answers: characters, tokens, trees, statements."""
