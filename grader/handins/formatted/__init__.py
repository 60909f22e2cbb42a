"""The text of Word files, OpenDocument texts and PDFs. Start at `document_text`."""
