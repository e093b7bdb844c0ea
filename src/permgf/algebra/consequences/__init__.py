"""What follows from a polynomial: closed forms and recurrences."""
