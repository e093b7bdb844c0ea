"""From text, and from other libraries' objects, to set expressions."""
