"""What happens around a view: its language, its parameters and its errors."""
