"""The plain-text answer form. `blank_form` writes it; reading starts at `filled_form`."""
